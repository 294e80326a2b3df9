package io.pims.cli.replay;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.pims.cli.cluster.LocalCluster;
import io.pims.cli.cluster.Sightings;
import io.pims.cli.cluster.Sightings.Sighting;
import io.pims.cli.cluster.TransportKind;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Plays a trace in lock-step. Who met whom is known only from what the clients receive. */
final class Playback {
  private static final int CLIENTS_PER_SERVER = 2;

  private final LocalCluster cluster;
  private final double aura;
  private final boolean swept;
  private final Sightings sightings = new Sightings();
  private final List<PimsClient> clients = new ArrayList<>();
  // A label is an id as the file spells it; an id is the cluster's.
  private final Map<String, PimsClient> ownersByLabel = new HashMap<>();
  private final Map<String, String> idsByLabel = new HashMap<>();
  private final Map<String, String> labelsById = new HashMap<>();
  private final Map<String, Vector> positionsByLabel = new HashMap<>();

  Playback(LocalCluster cluster, TransportKind transport, double aura, boolean swept) {
    this.cluster = cluster;
    this.swept = swept;
    this.aura = aura;
    for (int i = 0; i < CLIENTS_PER_SERVER * cluster.size(); i++) {
      clients.add(cluster.connect(i % cluster.size(), transport, sightings));
    }
  }

  List<Interactions.Run> play(Trace trace) {
    Interactions interactions = new Interactions(swept);
    for (int index = 0; index < trace.frames().size(); index++) {
      Trace.Frame frame = trace.frames().get(index);
      apply(frame.positions());
      for (Sighting sighting : sightings.take()) {
        interactions.note(labelOf(sighting.observer()), labelOf(sighting.seen()), sighting.began());
      }
      interactions.endFrame(frame.time());
      Integer now = index;
      byOwner(
              frame.positions().keySet().stream()
                  .filter(l -> now.equals(trace.lastFrames().get(l))))
          .forEach((client, labels) -> client.deregister(labels.stream().map(this::idOf).toList()));
    }
    return interactions.finish();
  }

  private void apply(Map<String, Vector> positions) {
    if (!swept) {
      applyAtOnce(positions.keySet(), positions);
      return;
    }
    // No path may meet an object whose removal is still on its way.
    cluster.barrier();
    Waves.of(positionsByLabel, positions, aura).forEach(wave -> applyAtOnce(wave, positions));
    positionsByLabel.putAll(positions);
  }

  private void applyAtOnce(Collection<String> labels, Map<String, Vector> positions) {
    byOwner(labels.stream()).forEach((client, own) -> place(client, own, positions));
    cluster.barrier();
  }

  /** Moves the objects that exist, and registers the others. */
  private void place(PimsClient client, List<String> labels, Map<String, Vector> positions) {
    List<Move> moves = new ArrayList<>();
    List<String> newLabels = new ArrayList<>();
    List<NewObject> newObjects = new ArrayList<>();
    for (String label : labels) {
      Vector position = requireNonNull(positions.get(label));
      if (idsByLabel.containsKey(label)) {
        moves.add(Move.to(idOf(label), position));
      } else {
        newLabels.add(label);
        newObjects.add(NewObject.of(position, aura).withSwept(swept));
      }
    }
    client.move(moves);
    List<String> ids = client.register(newObjects);
    for (int i = 0; i < ids.size(); i++) {
      idsByLabel.put(newLabels.get(i), ids.get(i));
      labelsById.put(ids.get(i), newLabels.get(i));
    }
  }

  private Map<PimsClient, List<String>> byOwner(Stream<String> labels) {
    return labels.collect(groupingBy(this::ownerOf));
  }

  /** Objects are dealt to the clients in turn, as they first appear. */
  private PimsClient ownerOf(String label) {
    PimsClient next = clients.get(ownersByLabel.size() % clients.size());
    return ownersByLabel.computeIfAbsent(label, unused -> next);
  }

  private String idOf(String label) {
    return requireNonNull(idsByLabel.get(label));
  }

  private String labelOf(String id) {
    return requireNonNull(labelsById.get(id));
  }
}
