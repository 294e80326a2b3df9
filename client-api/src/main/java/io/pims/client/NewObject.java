package io.pims.client;

import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Payload;

/** An object to register. Immutable: each {@code with} method returns a changed copy. */
public final class NewObject extends Traits<NewObject> {
  private NewObject(GivenFields fields) {
    super(fields);
  }

  /** Two objects see each other while their auras, which are radii, touch or overlap. */
  public static NewObject of(Vector position, double aura) {
    return at(position).withAura(aura);
  }

  /** An object without an aura, which needs {@link #withEmits} or {@link #withSenses}. */
  public static NewObject at(Vector position) {
    return new NewObject(GivenFields.NONE.with(Field.POS, position.toWire()).withDefaults());
  }

  /** A label for observers, which need not be unique. */
  public NewObject withName(String name) {
    return with(Field.NAME, name);
  }

  public NewObject withType(String type) {
    return with(Field.TYPE, type);
  }

  /** Objects in different worlds never meet. */
  public NewObject withWorld(String world) {
    return with(Field.WORLD, world);
  }

  public NewObject withState(byte[] state) {
    return with(Field.STATE, Payload.of(state));
  }

  /** The text's UTF-8 bytes. */
  public NewObject withState(String state) {
    return with(Field.STATE, Payload.of(state));
  }

  public NewObject withHeading(Vector heading) {
    return with(Field.HEADING, heading.toWire());
  }

  @Override
  public String toString() {
    return "NewObject[name=%s, position=%s, aura=%s]"
        .formatted(
            fields.get(Field.NAME), Vector.from(fields.require(Field.POS)), fields.get(Field.AURA));
  }

  @Override
  NewObject copyWith(GivenFields changed) {
    return new NewObject(changed);
  }
}
