package io.pims.server.member;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.access.Protection;
import io.pims.server.metrics.Metrics;
import io.pims.server.place.Places;
import java.util.List;
import org.junit.jupiter.api.Test;

class MembershipTest {
  @Test
  void anAddressBeyondTheBoundIsCounted() {
    Introduction self =
        new Introduction(1, "a", "1", "a", "127.0.0.1:7400", 20_000, "jms", "", "", List.of());
    try (Metrics metrics = new Metrics()) {
      Membership membership =
          new Membership(
              self, new Places(null, 0), Protection.NONE, metrics, member -> {}, reason -> {});
      // Once closed, it still notes addresses but calls none.
      membership.close();
      for (int i = 0; i <= Membership.MOST_ADDRESSES; i++) {
        membership.contact("127.0.0.1:" + (10_000 + i));
      }
      membership.contact("127.0.0.1:10000");

      assertThat(metrics.read("cluster.addresses.ignored")).isOne();
    }
  }
}
