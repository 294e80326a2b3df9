package io.pims.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.idl.Batch;
import io.pims.idl.Item;
import io.pims.wire.Delivery;
import io.pims.wire.Triple;
import io.pims.wire.corba.IdlDeliveries;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class CorbaReceiverTest {
  private static final Delivery.Welcome WELCOME =
      new Delivery.Welcome(null, 1, "a", "secret", List.of());

  private final CorbaReceiver receiver = new CorbaReceiver();

  @Test
  void pushesThatOvertakeRepliesWaitForThem() throws IOException {
    Delivery registered = new Delivery.Registered(BigInteger.ONE, List.of("mine"));
    receiver.push(batch(3, 1, update(3)));
    receiver.push(batch(0, 0, update(0)));
    receiver.push(batch(1, 1, update(1)));
    assertThat(takeAll()).isEmpty();

    receiver.welcome(WELCOME);
    assertThat(takeAll()).containsExactly(WELCOME, update(1));

    receiver.add(batch(2, 1, update(2)), registered);
    assertThat(takeAll()).containsExactly(update(2), registered, update(3));
  }

  @Test
  void aListenerThatFallsTooFarBehindLosesItsConnection() {
    receiver.welcome(WELCOME);
    for (int number = 1; number <= 5; number++) {
      receiver.add(batch(number, 100_000, update(0)));
    }

    assertThatThrownBy(this::takeAll).hasMessageContaining("deliveries behind");
  }

  private List<Delivery> takeAll() throws IOException {
    List<Delivery> taken = new ArrayList<>();
    for (Delivery next; (next = receiver.take()) != null; ) {
      taken.add(next);
    }
    return taken;
  }

  private static Delivery update(int x) {
    return new Delivery.Update("seen", new Triple(x, 0, 0), null, null);
  }

  private static Batch batch(long number, int copies, Delivery delivery) {
    return new Batch(
        number, Collections.nCopies(copies, IdlDeliveries.item(delivery)).toArray(Item[]::new));
  }
}
