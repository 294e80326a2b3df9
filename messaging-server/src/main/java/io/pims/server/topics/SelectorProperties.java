package io.pims.server.topics;

import io.pims.engine.Body;
import io.pims.model.Profile;
import org.apache.activemq.artemis.api.core.Message;

/** The object that a message is about, as selectors see it. */
record SelectorProperties(
    String id, String world, String name, String type, double x, double y, double z) {
  static SelectorProperties of(Body body) {
    Profile profile = body.profile();
    return new SelectorProperties(
        body.id(), profile.world(), profile.name(), profile.type(), body.x(), body.y(), body.z());
  }

  static SelectorProperties readFrom(Message message) {
    return new SelectorProperties(
        message.getStringProperty("id"),
        message.getStringProperty("world"),
        message.getStringProperty("name"),
        message.getStringProperty("type"),
        message.getDoubleProperty("x"),
        message.getDoubleProperty("y"),
        message.getDoubleProperty("z"));
  }

  void writeTo(Message message) {
    message.putStringProperty("id", id);
    message.putStringProperty("world", world);
    message.putStringProperty("name", name);
    message.putStringProperty("type", type);
    message.putDoubleProperty("x", x);
    message.putDoubleProperty("y", y);
    message.putDoubleProperty("z", z);
  }
}
