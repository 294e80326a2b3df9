package io.pims.server;

import io.pims.engine.tick.Pipeline;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import io.pims.registry.Registry;
import io.pims.registry.RegistryException;
import io.pims.replication.LaneOutput;
import io.pims.replication.Replication;
import io.pims.server.admin.http.HttpRoutes;
import io.pims.server.admin.http.Reply;
import io.pims.server.admin.map.MapFeed;
import io.pims.server.admin.map.MapPage;
import io.pims.server.admin.map.MapSnapshotter;
import io.pims.server.admin.metrics.EngineMeters;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.channel.Channel;
import io.pims.server.channel.corba.CorbaChannel;
import io.pims.server.channel.jms.JmsChannel;
import io.pims.server.gateway.corba.CorbaGateway;
import io.pims.server.gateway.tcp.TcpGateway;
import io.pims.server.gateway.udp.UdpGateway;
import io.pims.server.gateway.ws.WebSocketGateway;
import io.pims.server.ingress.Doorbell;
import io.pims.server.loop.EngineLoop;
import io.pims.server.loop.PeerInbox;
import io.pims.server.loop.ServerTurn;
import io.pims.server.membership.Introduction;
import io.pims.server.membership.Membership;
import io.pims.server.net.HostAndPort;
import io.pims.server.net.Iiop;
import io.pims.server.net.Network;
import io.pims.server.net.TlsLayer;
import io.pims.server.placement.Adoptions;
import io.pims.server.placement.Places;
import io.pims.server.placement.Redirects;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.session.Hub;
import io.pims.server.session.Session;
import io.pims.server.timer.Timers;
import io.pims.server.topics.TopicFeed;
import io.pims.server.topics.TopicService;
import io.pims.transport.iiop.Endpoint;
import io.pims.visibility.ViewChanges;
import io.pims.wire.Limit;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running messaging server. This class is the wiring: what is opened, and in which order. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);

  private static final long LONGEST_DRAIN_SECONDS = 20;

  private record Health(String status, String name, int peers, String registry) {}

  private final ServerSettings settings;
  private final CompletableFuture<Optional<String>> stopped = new CompletableFuture<>();
  private final Resources resources;
  private final Metrics metrics;
  private final EngineMeters meters;
  private final RegistryWriter writer;
  private final Hub hub;
  private final Redirects redirects;

  private Server(ServerSettings settings, Resources resources)
      throws IOException, RegistryException {
    this.settings = settings;
    this.resources = resources;
    long instance = new SecureRandom().nextLong();
    metrics = resources.add(new Metrics());
    // Before the registry is claimed: a second start by mistake must take nothing from the first.
    Network.requireFree(settings.address, 4);
    Registry registry = resources.add(openRegistry());
    Doorbell doorbell = new Doorbell();
    writer = resources.add(new RegistryWriter(registry, doorbell, metrics));
    writer.nameLost().thenAccept(reason -> stopped.complete(Optional.of(reason)));
    PeerInbox peers = new PeerInbox(doorbell, metrics);
    // Topic subscribers need the cluster of brokers, whatever carries the channel.
    Broker broker =
        resources.add(
            Broker.start(
                settings.address, settings.data, settings.protection, settings.limits, metrics));
    Endpoint iiop =
        resources.add(
            Iiop.listen(
                settings.address,
                settings.limits,
                CorbaChannel.ORB_SETTINGS,
                settings.protection.tls(),
                () -> metrics.limitHit(Limit.TOTAL_INPUT_BYTES)));
    Channel channel =
        resources.add(
            switch (settings.channel) {
              case JMS -> JmsChannel.open(instance, broker, peers);
              case CORBA -> CorbaChannel.open(instance, iiop, peers, settings.protection);
            });
    metrics.counter(
        "channel.sent.dropped", "Messages to peers that found no room", channel::dropped);
    metrics.counter(
        "cluster.proofs.refused",
        "Introductions and CORBA events without proof of the cluster secret",
        settings.protection.cluster()::refused);

    Pipeline<Session> engine = newEngine(instance, channel);
    meters = new EngineMeters(engine, metrics);
    TopicFeed topics =
        resources
            .add(new TopicService(broker, engine, meters::peers, settings.limits, metrics))
            .feed();
    Timers timers = new Timers(System.nanoTime());
    var terms =
        new Hub.Settings(
            settings.name, settings.limits, settings.protection.verifier(), System::nanoTime);
    hub = new Hub(terms, engine, writer, timers, doorbell, metrics, topics::published);
    hub.restore(registry.recover());
    Places places = new Places(settings.region, settings.band);
    redirects = new Redirects(hub, engine, places, timers);
    if (registry.isShared()) {
      new Adoptions(hub, engine.replication(), writer, places, timers, settings.adoptAfter).start();
    }
    resources.add(CorbaGateway.open(iiop, hub, settings.limits, metrics, settings.data));

    Network network = resources.add(new Network(new TlsLayer(settings.protection.tls(), metrics)));
    MapSnapshotter snapshotter = new MapSnapshotter(engine, settings.engine.ft(), metrics);
    Consumer<ViewChanges> onTick =
        changes -> {
          meters.copy();
          topics.ticked(changes);
          snapshotter.serve();
        };
    ServerTurn turn = new ServerTurn(engine, peers, writer, hub, timers, onTick);
    resources.add(new EngineLoop(turn, doorbell, settings.engine.tick(), metrics, this::fail));
    UdpGateway udp =
        resources.add(new UdpGateway(network, settings.address, hub, settings.limits, metrics));
    resources.add(network.listen(settings.address, new TcpGateway(hub, settings.limits, udp)));
    Introduction self = introduction(instance, registry);
    Membership membership =
        resources.add(
            new Membership(
                self,
                places,
                settings.protection,
                metrics,
                meters::peers,
                member -> {
                  broker.addMember(member);
                  channel.addMember(member);
                  settings.origins.allowPagesOf(HostAndPort.above(member, 1));
                },
                reason -> stopped.complete(Optional.of(reason))));
    MapFeed map = new MapFeed(self, snapshotter, settings.protection.verifier(), metrics);
    resources.add(network.listen(HostAndPort.above(settings.address, 1), routes(membership, map)));
    announce();
    settings.join.forEach(member -> membership.contact(HostAndPort.format(member)));
  }

  /** Returns once clients are served. The other servers are found in the background. */
  public static Server start(ServerSettings settings) throws StartException {
    Resources resources = new Resources();
    try {
      return new Server(settings, resources);
    } catch (IOException | RegistryException e) {
      resources.close();
      throw new StartException(String.valueOf(e.getMessage()), e);
    } catch (RuntimeException e) {
      resources.close();
      throw e;
    }
  }

  /** How many other servers are reachable both ways. */
  public int peers() {
    return meters.peers();
  }

  /** Records sent to other servers so far; one is one object's data for one receiver. */
  public long channelRecordsSent() {
    return meters.channelRecordsSent();
  }

  /** Whether someone has the live map open. */
  public boolean isWatched() {
    return metrics.read("map.watchers") > 0;
  }

  /** Everything that {@code /metrics} shows. */
  public String metrics() {
    return metrics.scrape();
  }

  /**
   * Waits until the server is closed or can't go on, as when its cluster refuses it.
   *
   * @return why it can't go on, in which case it still has to be closed
   */
  public Optional<String> awaitStop() {
    return stopped.join();
  }

  /**
   * Hands clients over or tells them, saves positions, tells the peers, and frees the ports.
   * Idempotent.
   */
  @Override
  public void close() {
    if (settings.db != null && !stopped.isDone()) {
      redirects.drain().completeOnTimeout(null, LONGEST_DRAIN_SECONDS, TimeUnit.SECONDS).join();
    }
    boolean clean = resources.closeAll();
    stopped.complete(clean ? Optional.empty() : Optional.of("part of it did not close cleanly"));
  }

  private Pipeline<Session> newEngine(long instance, Channel channel) {
    LaneOutput output =
        (lane, to, message) -> {
          switch (lane) {
            case ADMIN -> channel.sendAdmin(message);
            case APUM -> channel.sendApum(to, message);
            case PUM -> channel.sendPum(to, message);
          }
        };
    Timing timing = Timing.of(settings.engine.tick(), settings.engine.ta(), settings.engine.ft());
    return new Pipeline<>(new Replication.Settings(instance, timing, output, Predictor::new));
  }

  private void announce() {
    LOG.info("{} serves clients on {}", settings.name, HostAndPort.format(settings.address));
    LOG.info(
        "Live map and metrics at {}://{}/, topics at tcp://{}",
        settings.protection.httpScheme(),
        HostAndPort.format(HostAndPort.above(settings.address, 1)),
        HostAndPort.format(HostAndPort.above(settings.address, 3)));
    if (settings.protection.asksEveryone()
        && settings.protection.tls() == null
        && !settings.address.getAddress().isLoopbackAddress()) {
      LOG.warn(
          "Without --tls-cert, whoever can read this network's traffic can use the tokens and the broker's password in it");
    }
    LOG.info(
        "Registry in {}",
        settings.db == null ? settings.data.toAbsolutePath() : "the shared database");
  }

  private Registry openRegistry() throws RegistryException {
    return settings.db == null
        ? Registry.openEmbedded(settings.data)
        : Registry.openShared(settings.db, settings.name);
  }

  private Introduction introduction(long instance, Registry registry) {
    return new Introduction(
        Introduction.VERSION,
        settings.name,
        Long.toHexString(instance),
        registry.identity(),
        HostAndPort.format(settings.advertised),
        settings.engine.ft().toMillis(),
        settings.channel.name().toLowerCase(Locale.ROOT),
        registry.storeIdentity(),
        Objects.toString(settings.region, ""),
        List.of());
  }

  private HttpRoutes routes(Membership membership, MapFeed map) {
    MapPage page = new MapPage();
    settings.origins.allowPagesOf(HostAndPort.above(settings.advertised, 1));
    return new HttpRoutes(settings.origins, metrics)
        .get("/", page::index)
        .folder(MapPage.FOLDER, page::file)
        .webSocket(MapFeed.PATH, map)
        .webSocket(WebSocketGateway.PATH, new WebSocketGateway(hub, settings.limits))
        .get("/health", this::health)
        .get(
            "/metrics", () -> new Reply(200, "text/plain; version=0.0.4; charset=utf-8", metrics()))
        .get(Membership.ROSTER_PATH, membership::roster)
        .post(Membership.PATH, membership::answer);
  }

  private Reply health() {
    boolean up = !stopped.isDone() && !hub.isDraining();
    // Views go on without the registry, so a balancer should keep this server.
    String registry = writer.isUp() ? "up" : "down";
    return Reply.json(
        up ? 200 : 503, new Health(up ? "up" : "down", settings.name, peers(), registry));
  }

  private void fail(Throwable fault) {
    stopped.complete(Optional.of("the engine failed: " + fault));
    LOG.error("The engine failed", fault);
  }
}
