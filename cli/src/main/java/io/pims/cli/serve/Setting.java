package io.pims.cli.serve;

import io.pims.cli.settings.DurationConverter;
import io.pims.server.ChannelKind;
import io.pims.server.ServerSettings;
import io.pims.server.net.HostAndPort;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** One setting of a server. Its name is that of its flag, its variable and its line in a file. */
record Setting(
    String name,
    Form form,
    String label,
    String help,
    BiConsumer<ServerSettings.Builder, String> apply) {
  enum Form {
    VALUE,
    /** On when its flag is there; true or false elsewhere. */
    SWITCH,
    /** Values with commas between. */
    LIST,
    /** A list of {@code NAME=VALUE}, to which every source adds. */
    MAP,
    /** Given by a file or a variable, never as a flag's value. */
    SECRET
  }

  static final List<Setting> ALL =
      List.of(
          value("name", "NAME", "Default: HOST:PORT.", ServerSettings.Builder::name),
          value(
              "host",
              "HOST",
              "The address to listen on. Default: 127.0.0.1.",
              ServerSettings.Builder::host),
          value(
              "port",
              "PORT",
              "For clients; the next three ports are taken too. Default: 7400.",
              (to, text) -> to.port(number(text, Integer::valueOf, "a whole number"))),
          new Setting(
              "join",
              Form.LIST,
              "HOST:PORT",
              "Members of the cluster to join, running yet or not.",
              (to, text) -> to.join(items(text).stream().map(HostAndPort::parse).toList())),
          value(
              "advertise",
              "HOST:PORT",
              "Where other servers reach this one, if its ports are forwarded. Default: its own.",
              (to, text) -> to.advertise(HostAndPort.parse(text))),
          value(
              "channel",
              "KIND",
              "What carries messages between servers: jms or corba. Default: jms.",
              (to, text) -> to.channel(channel(text))),
          value("data", "DIR", "Default: pims-data/PORT.", (to, text) -> to.data(Path.of(text))),
          value(
              "db",
              "JDBC_URL",
              "A MySQL registry, instead of a file in the data folder.",
              ServerSettings.Builder::db),
          secret("db-password", "Holds the password for --db.", ServerSettings.Builder::dbPassword),
          time(
              "tick",
              "The time between engine steps. Default: 20ms.",
              ServerSettings.Builder::tick),
          time(
              "ta",
              "The time between an object's reports to all servers. Default: 10s.",
              ServerSettings.Builder::ta),
          time(
              "ft",
              "How far ahead prediction looks; the same on all servers. Default: 20s.",
              ServerSettings.Builder::ft),
          value(
              "region",
              "CORNERS",
              "Its part of the world: X1,Y1,X2,Y2, or with a Z after each Y. An empty bound is open. Needs --db.",
              ServerSettings.Builder::region),
          value(
              "band",
              "DISTANCE",
              "How far past the region a client goes before it is handed over. Default: 10.",
              (to, text) -> to.band(number(text, Double::valueOf, "a number"))),
          new Setting(
              "limit",
              Form.MAP,
              "NAME=VALUE",
              "Changes a limit, such as state-bytes=4000. May be repeated.",
              (to, text) -> items(text).forEach(item -> limit(to, item))),
          new Setting(
              "allow-origin",
              Form.LIST,
              "ORIGIN",
              "Web pages that may connect, such as https://example.com; * for all.",
              (to, text) -> to.allowOrigins(items(text))),
          secret(
              "token-secret",
              "Holds the secret that clients' tokens must be signed with.",
              ServerSettings.Builder::tokenSecret),
          secret(
              "cluster-secret",
              "Holds the secret that servers prove to each other.",
              ServerSettings.Builder::clusterSecret),
          value(
              "tls-cert",
              "FILE",
              "The server's certificate chain, as PEM. All four ports then take only TLS.",
              (to, text) -> to.tlsCert(Path.of(text))),
          value(
              "tls-key",
              "FILE",
              "The certificate's key, as unencrypted PKCS #8 PEM.",
              (to, text) -> to.tlsKey(Path.of(text))),
          value(
              "tls-trust",
              "FILE",
              "Who vouches for the other servers, as PEM. Default: the JVM's authorities.",
              (to, text) -> to.tlsTrust(Path.of(text))),
          new Setting(
              "insecure",
              Form.SWITCH,
              "",
              "Allows a host other than loopback without the two secrets.",
              (to, text) -> to.insecure(oracle(text))));

  /** The setting's flag; a secret's flag takes a file. */
  String flag() {
    return "--" + name + (form == Form.SECRET ? "-file" : "");
  }

  private static Setting value(
      String name, String label, String help, BiConsumer<ServerSettings.Builder, String> apply) {
    return new Setting(name, Form.VALUE, label, help, apply);
  }

  private static Setting time(
      String name, String help, BiConsumer<ServerSettings.Builder, Duration> apply) {
    return value(
        name, "TIME", help, (to, text) -> apply.accept(to, new DurationConverter().convert(text)));
  }

  private static Setting secret(
      String name, String help, BiConsumer<ServerSettings.Builder, String> apply) {
    return new Setting(name, Form.SECRET, "FILE", help, apply);
  }

  private static List<String> items(String text) {
    return Stream.of(text.split(",", -1))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  private static void limit(ServerSettings.Builder to, String item) {
    String[] parts = item.split("\\s*=\\s*", 2);
    if (parts.length < 2) {
      throw expected("NAME=VALUE", item);
    }
    to.limit(parts[0], number(parts[1], Long::valueOf, "a whole number"));
  }

  private static ChannelKind channel(String text) {
    return Stream.of(ChannelKind.values())
        .filter(kind -> kind.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> expected("jms or corba", text));
  }

  private static boolean oracle(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw expected("true or false", text);
    };
  }

  private static <T> T number(String text, Function<String, T> parse, String what) {
    try {
      return parse.apply(text);
    } catch (NumberFormatException e) {
      throw expected(what, text);
    }
  }

  private static IllegalArgumentException expected(String what, String text) {
    return new IllegalArgumentException("expected " + what + ", got \"" + text + '"');
  }
}
