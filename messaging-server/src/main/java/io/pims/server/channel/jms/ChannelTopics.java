package io.pims.server.channel.jms;

import java.util.HexFormat;

/** The names of the channel's topics and properties, which all servers must share. */
final class ChannelTopics {
  /** Starts every topic of the channel. The number changes when these names do. */
  private static final String PREFIX = "cluster.v1.";

  static final String ADMIN = PREFIX + "admin";
  private static final String LOCAL_PREFIX = PREFIX + "local.";

  /** The property that names the sender of an admin message. */
  static final String FROM = "sender";

  /** The property that names the receiver of a local message. */
  static final String TO = "receiver";

  private ChannelTopics() {}

  static String apum(long server) {
    return LOCAL_PREFIX + name(server) + ".apum";
  }

  static String pum(long server) {
    return LOCAL_PREFIX + name(server) + ".pum";
  }

  /** Servers are named in text because a selector has no literal for the lowest long. */
  static String name(long server) {
    return HexFormat.of().toHexDigits(server);
  }

  static long server(String name) {
    return HexFormat.fromHexDigitsToLong(name);
  }
}
