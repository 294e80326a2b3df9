package io.pims.server.topics;

import io.pims.model.Profile;
import io.pims.server.broker.BrokerMessage;
import io.pims.store.ObjectSample;

/** The object that a message is about, as selectors see it. */
record SelectorProperties(
    String id, String world, String name, String type, double x, double y, double z) {
  static SelectorProperties of(ObjectSample object) {
    Profile profile = object.profile();
    return new SelectorProperties(
        object.id(),
        profile.world(),
        profile.name(),
        profile.type(),
        object.x(),
        object.y(),
        object.z());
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
