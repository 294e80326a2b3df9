package io.pims.cli.watch;

import io.pims.cli.options.ServerOption;
import io.pims.cli.options.TlsOption;
import io.pims.cli.options.TokenOption;
import io.pims.lab.failure.FailureException;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.broker.BrokerTls;
import io.pims.server.net.HostAndPort;
import io.pims.transport.tls.Tls;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import java.io.PrintWriter;
import java.lang.ref.Reference;
import java.util.StringJoiner;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of {@code pims watch}, and its subscription. */
@Command(
    name = "watch",
    description = "Prints every enter and leave of a running cluster as it happens, as CSV.",
    footer = {"%nExample:", "  pims watch", "  pims watch --world harbour --type ship --count 10"},
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class WatchCommand implements Runnable {
  private static final String TOPIC = "pims.interactions";
  private static final int TIMEOUT_MILLIS = 10_000;

  @Spec private CommandSpec spec;
  @Mixin private ServerOption server;
  @Mixin private TokenOption credential;
  @Mixin private TlsOption tls;

  @Option(names = "--world", paramLabel = "WORLD", description = "Only in this world.")
  private @Nullable String world;

  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description = "Only where the seen object has this type.")
  private @Nullable String type;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Only where the seen object has this name.")
  private @Nullable String name;

  @Option(names = "--count", paramLabel = "N", description = "Stops after so many. Default: never.")
  private long count = Long.MAX_VALUE;

  @Override
  public void run() {
    if (count < 1) {
      throw new WrongInputException("--count must be 1 or more, got " + count);
    }
    Tls trust = tls.get().trust();
    try (ActiveMQConnectionFactory factory = factory(trust);
        Connection connection = connect(factory)) {
      Session session = connection.createSession(Session.DUPS_OK_ACKNOWLEDGE);
      MessageConsumer consumer = session.createConsumer(session.createTopic(TOPIC), selector());
      connection.start();
      spec.commandLine()
          .getErr()
          .println("Watching the cluster of " + HostAndPort.format(server.address()));
      follow(consumer, spec.commandLine().getOut());
    } catch (JMSException e) {
      throw new FailureException("the subscription ended: " + e.getMessage(), e);
    } finally {
      // Artemis refers to the TLS context only by name, so keep it from being collected.
      Reference.reachabilityFence(trust);
    }
  }

  private void follow(MessageConsumer consumer, PrintWriter out) throws JMSException {
    InteractionPrinter journal = new InteractionPrinter(out);
    // Checking for an error also flushes, and notices that the reader of a pipe has gone.
    for (long printed = 0; printed < count && !out.checkError(); printed++) {
      Message message = consumer.receive();
      if (message == null) {
        throw new FailureException(
            "the subscription ended: the server has gone, the token has expired, or this command fell behind");
      }
      journal.add(message);
    }
  }

  private ActiveMQConnectionFactory factory(@Nullable Tls trust) {
    StringBuilder secure = new StringBuilder();
    BrokerTls.parameters(trust).forEach((key, value) -> secure.append("&" + key + "=" + value));
    ActiveMQConnectionFactory factory =
        new ActiveMQConnectionFactory(
            "tcp://%s?connect-timeout-millis=%s%s"
                .formatted(
                    HostAndPort.format(HostAndPort.above(server.address(), 3)),
                    TIMEOUT_MILLIS,
                    secure));
    factory.setUseTopologyForLoadBalancing(false);
    factory.setCallTimeout(TIMEOUT_MILLIS);
    factory.setClientFailureCheckPeriod(TIMEOUT_MILLIS);
    return factory;
  }

  private Connection connect(ActiveMQConnectionFactory factory) {
    try {
      return factory.createConnection("watch", credential.token().orElse(null));
    } catch (JMSSecurityException e) {
      throw new FailureException(
          "the server needs a valid observer's token; make one with pims token --observer, and give it with --token-file or PIMS_TOKEN",
          e);
    } catch (JMSException e) {
      throw server.unreachable("cannot connect to its topics", e);
    }
  }

  private String selector() {
    StringJoiner all = new StringJoiner(" AND ");
    require(all, "world", world);
    require(all, "type", type);
    require(all, "name", name);
    return all.toString();
  }

  private static void require(StringJoiner selector, String property, @Nullable String value) {
    if (value != null) {
      selector.add(property + " = '" + value.replace("'", "''") + "'");
    }
  }
}
