package io.pims.server.topics;

import io.pims.engine.Body;
import io.pims.model.Profile;
import io.pims.server.broker.BrokerMessage;

/** The object that a message is about, as selectors see it. */
record SelectorProperties(
    String id, String world, String name, String type, double x, double y, double z) {
  static SelectorProperties of(Body body) {
    Profile profile = body.profile();
    return new SelectorProperties(
        body.id(), profile.world(), profile.name(), profile.type(), body.x(), body.y(), body.z());
  }

  static SelectorProperties readFrom(BrokerMessage message) {
    return new SelectorProperties(
        message.getString("id"),
        message.getString("world"),
        message.getString("name"),
        message.getString("type"),
        message.getDouble("x"),
        message.getDouble("y"),
        message.getDouble("z"));
  }

  void writeTo(BrokerMessage message) {
    message.put("id", id);
    message.put("world", world);
    message.put("name", name);
    message.put("type", type);
    message.put("x", x);
    message.put("y", y);
    message.put("z", z);
  }
}
