package io.pims.client;

import static java.util.Objects.requireNonNullElse;

import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An object to register. Immutable: each {@code with} method returns a changed copy. */
public final class NewObject extends Traits<NewObject> {
  private final Vector position;
  private final Details details;

  private NewObject(Vector position, Details details, Values traits) {
    super(traits);
    this.position = position;
    this.details = details;
  }

  /** Two objects see each other while their auras, which are radii, touch or overlap. */
  public static NewObject of(Vector position, double aura) {
    return at(position).withAura(aura);
  }

  /** An object without an aura, which needs {@link #withEmits} or {@link #withSenses}. */
  public static NewObject at(Vector position) {
    return new NewObject(position, new Details(), new Values());
  }

  /** A label for observers, which need not be unique. */
  public NewObject withName(String name) {
    return describe(next -> next.name = name);
  }

  public NewObject withType(String type) {
    return describe(next -> next.type = type);
  }

  /** Objects in different worlds never meet. */
  public NewObject withWorld(String world) {
    return describe(next -> next.world = world);
  }

  public NewObject withState(byte[] state) {
    return describe(next -> next.state = Payload.of(state));
  }

  /** The text's UTF-8 bytes. */
  public NewObject withState(String state) {
    return describe(next -> next.state = Payload.of(state));
  }

  public NewObject withHeading(Vector heading) {
    return describe(next -> next.heading = heading.toWire());
  }

  @Override
  public String toString() {
    return "NewObject[name=%s, position=%s, aura=%s]"
        .formatted(details.name, position, traits.aura);
  }

  @Override
  NewObject with(Values changed) {
    return new NewObject(position, details, changed);
  }

  ObjectSpec toWire() {
    return new ObjectSpec(
        details.name,
        details.type,
        details.world,
        position.toWire(),
        traits.aura,
        requireNonNullElse(traits.maxSpeed, ObjectSpec.DEFAULT_MAX_SPEED),
        details.state,
        details.heading,
        requireNonNullElse(traits.persistent, false),
        traits.interest());
  }

  private NewObject describe(Consumer<Details> edit) {
    Details next = details.copy();
    edit.accept(next);
    return new NewObject(position, next, traits);
  }

  /** Changed only before it is wrapped. */
  private static final class Details {
    String name = "";
    String type = "";
    String world = "";
    Payload state = Payload.EMPTY;
    @Nullable Triple heading;

    Details copy() {
      Details copy = new Details();
      copy.name = name;
      copy.type = type;
      copy.world = world;
      copy.state = state;
      copy.heading = heading;
      return copy;
    }
  }
}
