package io.pims.engine;

import io.pims.link.Lane;
import io.pims.link.Message;
import io.pims.link.RecordWriter;
import io.pims.link.Stamp;
import java.util.ArrayList;
import java.util.List;

/** Seals messages and hands them to the channel. */
final class Post {
  private final long self;
  private final ChannelOutput channel;

  /** The time of the tick that is sending. */
  double now;

  /** Whether a sync waits for what this tick sends. */
  boolean urgent;

  Post(long self, ChannelOutput channel) {
    this.self = self;
    this.channel = channel;
  }

  void toAll(List<Peer> peers, RecordWriter records) {
    List<Stamp> stamps = new ArrayList<>(peers.size());
    peers.forEach(peer -> stamps.add(peer.stamp(now)));
    channel.admin(Message.seal(Lane.ADMIN, self, now, urgent, stamps, records));
  }

  void toOne(Peer peer, Lane lane, RecordWriter records) {
    byte[] message = Message.seal(lane, self, now, urgent, List.of(peer.stamp(now)), records);
    if (lane == Lane.PUM) {
      channel.pum(peer.id, message);
    } else {
      channel.apum(peer.id, message);
    }
  }
}
