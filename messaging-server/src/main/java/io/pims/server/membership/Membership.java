package io.pims.server.membership;

import io.micrometer.core.instrument.Counter;
import io.pims.server.access.Protection;
import io.pims.server.admin.http.Reply;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.net.HostAndPort;
import io.pims.server.placement.Places;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the other servers. It keeps introducing this one to every address that it has heard of, and
 * hands those that agree on the settings to the channel. The engine decides whether a member is
 * alive. Addresses are never forgotten, so a server can come back without {@code --join}.
 */
public final class Membership implements AutoCloseable {
  public static final String PATH = "/cluster/introduce";

  public static final String ROSTER_PATH = "/cluster/members";

  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
  static final int MOST_ADDRESSES = 1024;
  private static final int CALLING_THREADS = 3;
  private static final long FIRST_RETRY_MILLIS = 100;
  private static final long LONGEST_PAUSE_MILLIS = 2000;
  private static final long RECENT_AGREEMENT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long LONGEST_QUIET_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final Introduction self;
  private final Places places;
  private final Protection protection;
  private final Counter ignored;
  private final IntSupplier peers;
  private final Consumer<InetSocketAddress> onMember;
  private final Consumer<String> onRefused;
  private final Map<String, Contact> contacts = new ConcurrentHashMap<>();
  private final Map<String, Long> agreedAtNanos = new ConcurrentHashMap<>();
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(CALLING_THREADS, task -> new Thread(task, "pims-members"));

  /**
   * {@code peers} is how many servers the engine hears. {@code onRefused} is told if a server named
   * to join refuses this one before any has agreed.
   */
  public Membership(
      Introduction self,
      Places places,
      Protection protection,
      Metrics metrics,
      IntSupplier peers,
      Consumer<InetSocketAddress> onMember,
      Consumer<String> onRefused) {
    this.self = self;
    this.places = places;
    this.protection = protection;
    ignored =
        metrics.counter(
            "cluster.addresses.ignored", "Times that there was no room for a member's address");
    this.peers = peers;
    this.onMember = onMember;
    this.onRefused = onRefused;
  }

  /** Starts calling an address, as {@code host:port}, unless it is being called already. */
  public void contact(String address) {
    if (address.equals(self.address()) || contacts.containsKey(address)) {
      return;
    }
    Contact contact = new Contact(address);
    if (contacts.size() >= MOST_ADDRESSES) {
      ignored.increment();
    } else if (contacts.putIfAbsent(address, contact) == null) {
      contact.callIn(0);
    }
  }

  /** Answers another server's introduction with this server's, even if their settings conflict. */
  public Reply answer(String text) {
    SignedMessage call = SignedMessage.read(text);
    if (!call.isFromMember(protection.cluster(), SignedMessage.Direction.CALL, call.nonce())) {
      return Reply.text(403, "The caller does not have this server's cluster secret.");
    }
    Reply plain = answerMember(call.content());
    SignedMessage signed =
        SignedMessage.sign(
            protection.cluster(), SignedMessage.Direction.ANSWER, call.nonce(), plain.body());
    return new Reply(plain.status(), plain.contentType(), signed.text());
  }

  private Reply answerMember(String json) {
    Introduction caller = Introduction.parse(json);
    if (caller == null) {
      return Reply.text(400, "The body must be a server's introduction.");
    }
    String conflict = self.conflictWith(caller);
    if (conflict != null) {
      LOG.warn("Refused {}: {}", caller.address(), conflict);
      return Reply.json(409, self);
    }
    notePlace(caller);
    contact(caller.address());
    caller.members().forEach(this::contact);
    return Reply.json(200, introduction());
  }

  /** Lists this server and every member that it has ever accepted, reachable now or not. */
  public Reply roster() {
    return Reply.json(
        200, new Roster(Roster.VERSION, self.address(), List.copyOf(agreedAtNanos.keySet())));
  }

  @Override
  public void close() {
    threads.shutdownNow();
    try {
      threads.awaitTermination(IntroductionClient.TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void notePlace(Introduction member) {
    if (member.store().equals(self.store())) {
      places.note(member.toPlace());
    }
  }

  private Introduction introduction() {
    long now = System.nanoTime();
    return self.withMembers(
        agreedAtNanos.entrySet().stream()
            .filter(member -> now - member.getValue() < RECENT_AGREEMENT_NANOS)
            .map(Map.Entry::getKey)
            .toList());
  }

  /** Introduces this server to one address repeatedly, one call at a time. */
  private final class Contact {
    private final String address;
    private long pauseMillis = FIRST_RETRY_MILLIS;
    private String lastLogged = "";

    /** The members that the last call listed, or null if that call failed or was refused. */
    private @Nullable Set<String> lastSentMembers;

    private long quietUntilNanos;

    Contact(String address) {
      this.address = address;
    }

    void callIn(long millis) {
      try {
        ScheduledFuture<?> unused =
            threads.schedule(this::callIfNeeded, millis, TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException e) {
        LOG.debug("Not calling {}: this server is closing", address, e);
      }
    }

    private void callIfNeeded() {
      Introduction ours = introduction();
      if (needsNoCall(ours)) {
        agreedAtNanos.put(address, System.nanoTime());
      } else {
        call(ours);
      }
      callIn(pauseMillis);
      pauseMillis = Math.min(pauseMillis * 3 / 2, LONGEST_PAUSE_MILLIS);
    }

    /** Calls are skipped while all members are reachable and their list is unchanged. */
    private boolean needsNoCall(Introduction ours) {
      return Set.copyOf(ours.members()).equals(lastSentMembers)
          && peers.getAsInt() == agreedAtNanos.size()
          && System.nanoTime() - quietUntilNanos < 0;
    }

    private void call(Introduction ours) {
      lastSentMembers = null;
      // The pause is random, or servers that started together would all call in one burst.
      quietUntilNanos =
          System.nanoTime()
              + ThreadLocalRandom.current().nextLong(LONGEST_QUIET_NANOS / 4, LONGEST_QUIET_NANOS);
      try {
        meet(ours, IntroductionClient.introduce(HostAndPort.parse(address), ours, protection));
      } catch (IntroductionClient.WrongSecretException e) {
        disagree(String.valueOf(e.getMessage()));
      } catch (IOException e) {
        logOnce("Waiting for " + address + " (" + e.getMessage() + ")");
      } catch (RuntimeException e) {
        LOG.error("Could not add {}", address, e);
      }
    }

    private void meet(Introduction ours, Introduction other) throws IOException {
      String conflict = self.conflictWith(other);
      if (conflict != null) {
        disagree(conflict);
      } else if (!other.instance().equals(self.instance())) {
        InetSocketAddress named = HostAndPort.parse(other.address());
        onMember.accept(
            new InetSocketAddress(InetAddress.getByName(named.getHostString()), named.getPort()));
        agreedAtNanos.put(other.address(), System.nanoTime());
        lastSentMembers = other.address().equals(address) ? Set.copyOf(ours.members()) : null;
        notePlace(other);
        other.members().forEach(Membership.this::contact);
        logOnce("Met " + other.name() + " at " + other.address());
      }
    }

    private void disagree(String conflict) {
      if (agreedAtNanos.isEmpty()) {
        onRefused.accept("cannot join " + address + ": " + conflict);
      } else {
        logOnce("Not joining " + address + ": " + conflict);
      }
    }

    private void logOnce(String news) {
      if (!news.equals(lastLogged) && !threads.isShutdown()) {
        lastLogged = news;
        LOG.info("{}", news);
      }
    }
  }
}
