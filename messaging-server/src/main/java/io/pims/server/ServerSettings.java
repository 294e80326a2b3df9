package io.pims.server;

import io.pims.engine.EngineSettings;
import io.pims.server.access.Protection;
import io.pims.server.admin.http.Origins;
import io.pims.server.net.HostAndPort;
import io.pims.server.placement.Region;
import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How a {@link Server} runs. Immutable; the builder checks the settings against each other. */
public final class ServerSettings {
  private static final int MOST_NAME_CHARS = 64;

  final String name;
  final InetSocketAddress address;
  final InetSocketAddress advertised;
  final List<InetSocketAddress> join;
  final ChannelKind channel;
  final Path data;
  final @Nullable String db;
  final @Nullable Region region;
  final double band;
  final Duration adoptAfter;
  final EngineSettings engine;
  final Limits limits;
  final Origins origins;
  final Protection protection;

  private ServerSettings(Builder given) {
    if (given.port < 1 || given.port > HostAndPort.HIGHEST_BASE_PORT) {
      throw new IllegalArgumentException(
          "port must be from 1 to " + HostAndPort.HIGHEST_BASE_PORT + ", got " + given.port);
    }
    protection = Protection.of(given.tokenSecret, given.clusterSecret, tls(given));
    address =
        new InetSocketAddress(
            resolve(given.host, given.insecure || protection.asksEveryone()), given.port);
    name = given.name == null ? HostAndPort.format(address) : given.name;
    if (name.isBlank() || name.length() > MOST_NAME_CHARS) {
      throw new IllegalArgumentException(
          "name must have 1 to " + MOST_NAME_CHARS + " characters, got \"" + name + '"');
    }
    given.join.forEach(member -> HostAndPort.parse(HostAndPort.format(member)));
    advertised =
        given.advertised == null
            ? address
            : HostAndPort.parse(HostAndPort.format(given.advertised));
    join = given.join;
    channel = given.channel;
    data = given.data == null ? Path.of("pims-data", Integer.toString(given.port)) : given.data;
    db = given.dbPassword == null ? given.db : DatabasePassword.addTo(given.db, given.dbPassword);
    region = given.region == null ? null : new Region(given.region);
    if (region != null && db == null) {
      throw new IllegalArgumentException(
          "region needs a db that the servers share, as clients are handed over through it");
    }
    band = given.band;
    if (!(band >= 0 && Double.isFinite(band))) {
      throw new IllegalArgumentException("band must be finite and 0 or more, got " + band);
    }
    engine = EngineSettings.of(given.tick, given.ta, given.ft);
    adoptAfter = given.adoptAfter;
    limits = given.limits;
    origins = new Origins(protection.httpScheme(), HostAndPort.above(address, 1), given.origins);
  }

  public static Builder builder() {
    return new Builder();
  }

  private static @Nullable Tls tls(Builder given) {
    if (given.tlsChain.isEmpty() != (given.tlsKey == null)) {
      throw new IllegalArgumentException("tls-cert and tls-key must be given together");
    } else if (given.tlsKey == null && !given.tlsTrust.isEmpty()) {
      throw new IllegalArgumentException("tls-trust needs a tls-cert and a tls-key");
    }
    return given.tlsKey == null ? null : Tls.serving(given.tlsChain, given.tlsKey, given.tlsTrust);
  }

  private static InetAddress resolve(String host, boolean mayBePublic) {
    InetAddress resolved;
    try {
      resolved = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(
          "host must be an address of this machine, got \"" + host + '"', e);
    }
    if (resolved.isAnyLocalAddress()) {
      throw new IllegalArgumentException(
          "host must be one address, at which other servers can reach this one, got " + host);
    }
    if (!resolved.isLoopbackAddress() && !mayBePublic) {
      throw new IllegalArgumentException(
          "host "
              + host
              + " is not loopback, and anyone who can reach it could connect; give it a token-secret and a cluster-secret, or add --insecure to allow that");
    }
    return resolved;
  }

  /** Starts with the defaults of {@code pims serve}, whose flags the methods are named after. */
  public static final class Builder {
    private @Nullable String name;
    private String host = "127.0.0.1";
    private int port = 7400;
    private @Nullable InetSocketAddress advertised;
    private boolean insecure;
    private List<InetSocketAddress> join = List.of();
    private ChannelKind channel = ChannelKind.JMS;
    private @Nullable Path data;
    private @Nullable String db;
    private @Nullable String dbPassword;
    private @Nullable String tokenSecret;
    private @Nullable String clusterSecret;
    private List<X509Certificate> tlsChain = List.of();
    private @Nullable PrivateKey tlsKey;
    private List<X509Certificate> tlsTrust = List.of();
    private @Nullable String region;
    private double band = 10;
    private Duration tick = EngineSettings.defaults().tick();
    private Duration ta = EngineSettings.defaults().ta();
    private Duration ft = EngineSettings.defaults().ft();
    private Duration adoptAfter = Duration.ofSeconds(20);
    private Limits limits = Limits.DEFAULT;
    private List<String> origins = List.of();

    private Builder() {}

    /** By default {@code host:port}. In a shared database it says whose rows are whose. */
    public Builder name(String name) {
      this.name = name;
      return this;
    }

    public Builder host(String host) {
      this.host = host;
      return this;
    }

    /** The first of the four ports that the server takes. */
    public Builder port(int port) {
      this.port = port;
      return this;
    }

    /** Allows a host other than loopback, although nothing proves who connects. */
    public Builder insecure(boolean insecure) {
      this.insecure = insecure;
      return this;
    }

    /** Web pages that may connect besides the server's own, such as {@code https://example.com}. */
    public Builder allowOrigins(List<String> origins) {
      this.origins = List.copyOf(origins);
      return this;
    }

    /** Where the other servers, and clients that they send here, reach its first port. */
    public Builder advertise(InetSocketAddress address) {
      advertised = address;
      return this;
    }

    /** The first ports of one or more members, running yet or not. */
    public Builder join(List<InetSocketAddress> members) {
      join = List.copyOf(members);
      return this;
    }

    public Builder channel(ChannelKind channel) {
      this.channel = channel;
      return this;
    }

    /** By default {@code pims-data/PORT} in the working folder. */
    public Builder data(Path folder) {
      data = folder;
      return this;
    }

    /** A MySQL JDBC URL for the registry, instead of a file in the data folder. */
    public Builder db(String jdbcUrl) {
      db = jdbcUrl;
      return this;
    }

    public Builder dbPassword(String password) {
      dbPassword = password;
      return this;
    }

    /** Admits only clients whose tokens are signed with this. */
    public Builder tokenSecret(String secret) {
      tokenSecret = secret;
      return this;
    }

    /** Admits only servers that have this too. */
    public Builder clusterSecret(String secret) {
      clusterSecret = secret;
      return this;
    }

    /** A PEM file with the server's certificate first. All four ports then take only TLS. */
    public Builder tlsCert(Path file) {
      tlsChain = Pem.certificates(file);
      return this;
    }

    public Builder tlsKey(Path file) {
      tlsKey = Pem.key(file);
      return this;
    }

    /** Who may vouch for the other servers' certificates, instead of the JVM's authorities. */
    public Builder tlsTrust(Path file) {
      tlsTrust = Pem.certificates(file);
      return this;
    }

    /** The part of the world whose clients it serves: two corners, such as {@code 0,0,500,500}. */
    public Builder region(String corners) {
      region = corners;
      return this;
    }

    /** How far past the region's edge a client goes before it is handed over. */
    public Builder band(double band) {
      this.band = band;
      return this;
    }

    public Builder tick(Duration tick) {
      this.tick = tick;
      return this;
    }

    public Builder ta(Duration ta) {
      this.ta = ta;
      return this;
    }

    public Builder ft(Duration ft) {
      this.ft = ft;
      return this;
    }

    /**
     * How long a server of a shared registry is gone before others adopt its persistent objects.
     */
    Builder adoptAfter(Duration time) {
      adoptAfter = time;
      return this;
    }

    /** Sets one limit by its name, such as {@code state-bytes}. */
    public Builder limit(String name, long value) {
      Map<String, Limit> byName = new TreeMap<>();
      Arrays.stream(Limit.values()).forEach(limit -> byName.put(limit.key(), limit));
      Limit limit = byName.get(name);
      if (limit == null) {
        throw new IllegalArgumentException(
            "limit must be one of " + String.join(", ", byName.keySet()) + ", got \"" + name + '"');
      }
      limits = limits.with(limit, value);
      return this;
    }

    /**
     * Checks the settings.
     *
     * @throws IllegalArgumentException naming a bad or contradictory one
     */
    public ServerSettings build() {
      return new ServerSettings(this);
    }
  }
}
