package io.pims.cli.serve;

import io.pims.cli.cluster.Address;
import io.pims.cli.exit.FailureException;
import io.pims.cli.exit.WrongInputException;
import io.pims.server.ChannelKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs one server until it is told to stop. */
@Command(
    name = "serve",
    description = "Runs one messaging server.",
    sortOptions = false,
    footer = {
      "%nExample:",
      "  pims serve --name a &",
      "  pims serve --name b --port 7410 --join 127.0.0.1:7400"
    })
public final class ServeCommand implements Runnable {
  private final ServerSettings.Builder settings = ServerSettings.builder();

  @Option(
      names = "--join",
      split = ",",
      paramLabel = "HOST:PORT",
      converter = Address.class,
      order = 4,
      description = "Members of the cluster to join, running yet or not.")
  private List<InetSocketAddress> join = new ArrayList<>();

  @Option(
      names = "--limit",
      paramLabel = "NAME=VALUE",
      order = 12,
      description = "Changes a limit, such as state-bytes=4000. May be repeated.")
  private Map<String, Long> limits = new LinkedHashMap<>();

  @Option(names = "--name", paramLabel = "NAME", order = 1, description = "Default: HOST:PORT.")
  void name(String name) {
    settings.name(name);
  }

  @Option(
      names = "--host",
      paramLabel = "HOST",
      order = 2,
      description = "The address to listen on. Default: 127.0.0.1.")
  void host(String host) {
    settings.host(host);
  }

  @Option(
      names = "--port",
      paramLabel = "PORT",
      order = 3,
      description = "For clients; the next three ports are taken too. Default: 7400.")
  void port(int port) {
    settings.port(port);
  }

  @Option(
      names = "--channel",
      paramLabel = "KIND",
      order = 5,
      description = "What carries messages between servers: jms or corba. Default: jms.")
  void channel(ChannelKind channel) {
    settings.channel(channel);
  }

  @Option(names = "--data", paramLabel = "DIR", order = 6, description = "Default: pims-data/PORT.")
  void data(Path folder) {
    settings.data(folder);
  }

  @Option(
      names = "--db",
      paramLabel = "JDBC_URL",
      order = 7,
      description = "A MySQL registry, instead of a file in the data folder.")
  void db(String url) {
    settings.db(url);
  }

  @Option(
      names = "--tick",
      paramLabel = "TIME",
      converter = Durations.class,
      order = 8,
      description = "The time between engine steps. Default: 20ms.")
  void tick(Duration tick) {
    settings.tick(tick);
  }

  @Option(
      names = "--ta",
      paramLabel = "TIME",
      converter = Durations.class,
      order = 9,
      description = "The time between an object's reports to all servers. Default: 10s.")
  void ta(Duration ta) {
    settings.ta(ta);
  }

  @Option(
      names = "--ft",
      paramLabel = "TIME",
      converter = Durations.class,
      order = 10,
      description = "How far ahead prediction looks; the same on all servers. Default: 20s.")
  void ft(Duration ft) {
    settings.ft(ft);
  }

  @Option(
      names = "--insecure",
      order = 11,
      description = "Allows a host other than loopback, although anyone there can connect.")
  void insecure(boolean insecure) {
    settings.insecure(insecure);
  }

  @Option(
      names = "--allow-origin",
      split = ",",
      paramLabel = "ORIGIN",
      order = 13,
      description = "Web pages that may connect, such as https://example.com; * for all.")
  void allowOrigins(List<String> origins) {
    settings.allowOrigins(origins);
  }

  @Option(
      names = "--region",
      paramLabel = "CORNERS",
      order = 13,
      description =
          "Its part of the world: X1,Y1,X2,Y2, or with a Z after each Y. An empty bound is open. Needs --db.")
  void region(String corners) {
    settings.region(corners);
  }

  @Option(
      names = "--band",
      paramLabel = "DISTANCE",
      order = 14,
      description = "How far past the region a client goes before it is handed over. Default: 10.")
  void band(double band) {
    settings.band(band);
  }

  @Option(
      names = "--advertise",
      paramLabel = "HOST:PORT",
      converter = Address.class,
      order = 4,
      description =
          "Where other servers reach this one, if its ports are forwarded. Default: its own.")
  void advertise(InetSocketAddress address) {
    settings.advertise(address);
  }

  @Override
  public void run() {
    System.setProperty("pims.log", "info");
    try (Server server = Server.start(checkedSettings())) {
      StopSignals.Registration signals = StopSignals.onStop(server::close);
      Optional<String> failure = server.awaitStop();
      signals.cancel();
      if (failure.isPresent()) {
        throw new FailureException(failure.get());
      }
    } catch (StartException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  private ServerSettings checkedSettings() {
    try {
      limits.forEach(settings::limit);
      return settings.join(join).build();
    } catch (IllegalArgumentException e) {
      throw new WrongInputException(String.valueOf(e.getMessage()));
    }
  }
}
