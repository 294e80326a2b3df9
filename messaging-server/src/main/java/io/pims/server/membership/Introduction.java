package io.pims.server.membership;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.server.net.HostAndPort;
import io.pims.server.placement.Place;
import io.pims.server.placement.Region;
import io.pims.wire.Excerpt;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one server tells another of itself, as JSON.
 *
 * @param instance new at each start
 * @param identity what its object ids start with
 * @param address its port P, as {@code host:port}
 * @param store the same for servers that share a registry
 * @param region as given to {@code --region}, or empty
 * @param members the addresses of the servers that it has lately agreed with
 */
public record Introduction(
    int version,
    String name,
    String instance,
    String identity,
    String address,
    long ftMillis,
    String channel,
    String store,
    String region,
    List<String> members) {
  public static final int VERSION = 2;

  static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  /** Refuses addresses that aren't {@code host:port}. */
  public Introduction {
    HostAndPort.parse(address);
    members.forEach(HostAndPort::parse);
  }

  /** Returns null if the text is not an introduction. */
  static @Nullable Introduction parse(String json) {
    try {
      return JSON.readValue(json, Introduction.class);
    } catch (IOException e) {
      return null;
    }
  }

  Place toPlace() {
    return new Place(
        name,
        HostAndPort.parse(address),
        Long.parseUnsignedLong(instance, 16),
        region.isEmpty() ? null : new Region(region));
  }

  Introduction withMembers(List<String> members) {
    return new Introduction(
        version, name, instance, identity, address, ftMillis, channel, store, region, members);
  }

  /** Why the two servers can't be in one cluster, or null if they can. */
  @Nullable String conflictWith(Introduction other) {
    if (version != other.version) {
      return differs("cluster protocol version", version, other, other.version);
    } else if (ftMillis != other.ftMillis) {
      return differs(
          "--ft", Excerpt.of(ftMillis / 1e3) + "s", other, Excerpt.of(other.ftMillis / 1e3) + "s");
    } else if (!channel.equals(other.channel)) {
      return differs("--channel", channel, other, other.channel);
    } else if (identity.equals(other.identity) && !instance.equals(other.instance)) {
      return "%s and %s have one identity: they share a --name on one --db, or one's --data is a copy of the other's"
          .formatted(address, other.address);
    }
    return null;
  }

  private String differs(String setting, Object ours, Introduction other, Object theirs) {
    return "%s has %s %s, but %s has %s".formatted(name, setting, ours, other.name, theirs);
  }
}
