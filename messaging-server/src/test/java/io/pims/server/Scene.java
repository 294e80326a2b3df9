package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** Named objects in a world of their own, each with a client on the next server. */
final class Scene {
  private static final AtomicInteger WORLDS = new AtomicInteger();

  private final TestServers servers;
  private final int size;
  private final String world = "w" + WORLDS.incrementAndGet();
  private final Map<String, JsonClient> owners = new HashMap<>();
  private final Map<String, String> ids = new HashMap<>();
  private final List<JsonClient> clients = new ArrayList<>();
  private Set<String> seen = Set.of();
  private int enters;

  Scene(TestServers servers, int size) {
    this.servers = servers;
    this.size = size;
  }

  /** Picks this scene's messages out of a topic. */
  String selector() {
    return "world = '" + world + "'";
  }

  JsonClient client(String name) {
    return owners.get(name);
  }

  String id(String name) {
    return ids.get(name);
  }

  /** Single quotes stand for double ones. */
  Scene add(String name, String fields) {
    clients.add(servers.connect(clients.size() % size));
    return add(name, clients.get(clients.size() - 1), fields);
  }

  Scene add(String name, JsonClient client, String fields) {
    owners.put(name, client);
    ids.put(
        name,
        client.register(fields.contains("'world'") ? fields : "'world':'" + world + "'," + fields));
    return this;
  }

  Scene move(String name, double... position) {
    client(name).move(id(name), "'pos':" + Arrays.toString(position));
    return this;
  }

  Scene change(String name, String fields) {
    client(name).ok("{'op':'change','req':2,'id':'" + id(name) + "'," + fields + "}");
    return this;
  }

  Scene remove(String name) {
    client(name).ok("{'op':'deregister','req':3,'ids':['" + id(name) + "']}");
    return this;
  }

  void drop(String name) {
    client(name).close();
    clients.remove(client(name));
  }

  /** Allows for enters that were over before the next look. */
  Scene passed(int count) {
    enters += count;
    return this;
  }

  /** After a barrier, exactly these hold: {@code a>b} one way, {@code a=b} both. No flicker. */
  Scene sees(String... expected) {
    clients.forEach(JsonClient::sync);
    clients.forEach(JsonClient::sync);
    Set<String> wanted = new HashSet<>();
    for (String pair : expected) {
      String[] names = pair.split("[>=]", 2);
      wanted.add(id(names[0]) + ">" + id(names[1]));
      if (pair.contains("=")) {
        wanted.add(id(names[1]) + ">" + id(names[0]));
      }
    }
    assertThat(
            clients.stream()
                .flatMap(client -> client.pairs.stream())
                .map(pair -> String.join(">", pair)))
        .as("pairs, with ids %s", ids)
        .containsExactlyInAnyOrderElementsOf(wanted);
    enters += (int) wanted.stream().filter(pair -> !seen.contains(pair)).count();
    seen = wanted;
    assertThat(
            owners.values().stream()
                .distinct()
                .mapToInt(client -> client.all("enter").size())
                .sum())
        .as("enters")
        .isEqualTo(enters);
    return this;
  }
}
