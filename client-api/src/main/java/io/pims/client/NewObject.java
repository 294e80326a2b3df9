package io.pims.client;

import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An object to register. Immutable: each {@code with} method returns a changed copy. */
public final class NewObject {
  private final ObjectSpec spec;

  private NewObject(ObjectSpec spec) {
    this.spec = spec;
  }

  /** Two objects see each other while their auras, which are radii, touch or overlap. */
  public static NewObject of(Vector position, double aura) {
    return new NewObject(ObjectSpec.of(position.toWire(), aura));
  }

  /** A label for observers, which need not be unique. */
  public NewObject withName(String name) {
    return with(draft -> draft.name = name);
  }

  public NewObject withType(String type) {
    return with(draft -> draft.type = type);
  }

  /** Objects in different worlds never meet. */
  public NewObject withWorld(String world) {
    return with(draft -> draft.world = world);
  }

  /** Units a second; 10 unless given. Outrunning it costs traffic, not correctness. */
  public NewObject withMaxSpeed(double maxSpeed) {
    return with(draft -> draft.maxSpeed = maxSpeed);
  }

  public NewObject withState(byte[] state) {
    return with(draft -> draft.state = Payload.of(state));
  }

  /** The text's UTF-8 bytes. */
  public NewObject withState(String state) {
    return with(draft -> draft.state = Payload.of(state));
  }

  public NewObject withHeading(Vector heading) {
    return with(draft -> draft.heading = heading.toWire());
  }

  /** A persistent object stays when its client goes, and across restarts of the server. */
  public NewObject withPersistent(boolean persistent) {
    return with(draft -> draft.persistent = persistent);
  }

  @Override
  public String toString() {
    return "NewObject[name=%s, position=%s, aura=%s]"
        .formatted(spec.name(), Vector.from(spec.pos()), spec.aura());
  }

  ObjectSpec toWire() {
    return spec;
  }

  private NewObject with(Consumer<Draft> edit) {
    Draft draft = new Draft();
    edit.accept(draft);
    return new NewObject(draft.toSpec());
  }

  /** Lets each method name only its own field. */
  private final class Draft {
    String name = spec.name();
    String type = spec.type();
    String world = spec.world();
    double maxSpeed = spec.maxSpeed();
    Payload state = spec.state();
    @Nullable Triple heading = spec.heading();
    boolean persistent = spec.persistent();

    ObjectSpec toSpec() {
      return new ObjectSpec(
          name,
          type,
          world,
          spec.pos(),
          spec.aura(),
          maxSpeed,
          state,
          heading,
          persistent,
          spec.interest());
    }
  }
}
