package io.pims.wire.datagram;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Refusal;
import io.pims.wire.binary.FrameReader;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two ends on a virtual clock, with a stream that stalls and datagrams that stray. */
class BatchExchangeTest {
  private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Random random = new Random(5);
  private final End sender = new End(DatagramSigner.End.CLIENT);
  private final End receiver = new End(DatagramSigner.End.SERVER);
  private double loss;
  private long now;

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.9, 1})
  void everyBatchIsTakenWhateverIsLost(double share) throws Refusal {
    loss = share;
    for (int step = 0; step < 5000; step++) {
      switch (random.nextInt(10)) {
        case 0 -> sender.exchange.stream(new byte[1]);
        case 1 -> sender.exchange.post(new byte[step % 100 == 0 ? 1200 : 1], now);
        default -> sender.exchange.post(new byte[1], now);
      }
      step(step / 200 % 2 == 0);
    }
    for (int step = 0; step < 100; step++) {
      step(true);
    }
    assertThat(receiver.exchange.taken()).isEqualTo(new Receipt(5000, 0));
    assertThat(sender.repeats).isPositive();
  }

  @Test
  void nothingIsRepeatedWithoutLoss() throws Refusal {
    postFor(1000);
    assertThat(sender.datagrams).isEqualTo(1000);
    assertThat(sender.repeats).isZero();
    assertThat(receiver.datagrams).as("receipts").isLessThan(150);
  }

  @Test
  void datagramsStopWhileNoneArrivesAndStartAgainWhenOneDoes() throws Refusal {
    loss = 1;
    postFor(1000);
    assertThat(sender.datagrams).isEqualTo(Receipt.WINDOW);
    loss = 0;
    postFor(1000);
    assertThat(sender.datagrams).isGreaterThan(1000);
  }

  @Test
  void aReplayIsNoNews() {
    sender.exchange.post(new byte[1], now);
    Datagram datagram = receiver.exchange.open(sender.inTheAir.get(0));
    assertThat(receiver.exchange.acceptReceipt(datagram)).isTrue();
    assertThat(receiver.exchange.acceptReceipt(datagram)).isFalse();
  }

  private void postFor(int steps) throws Refusal {
    for (int step = 0; step < steps; step++) {
      sender.exchange.post(new byte[1], now);
      step(true);
    }
  }

  private void step(boolean streamFlows) throws Refusal {
    now += STEP_NANOS;
    while (streamFlows && !sender.onTheStream.isEmpty()) {
      FrameReader frame = FrameReader.next(ByteBuffer.wrap(sender.onTheStream.remove()), 2000);
      receiver.take(FrameBatch.read(frame));
    }
    receiver.receive(sender.inTheAir);
    sender.receive(receiver.inTheAir);
    if (now % TimeUnit.MILLISECONDS.toNanos(BatchExchange.TICK_MILLIS) == 0) {
      sender.exchange.tick(now);
      receiver.exchange.tick(now);
    }
  }

  private final class End implements BatchExchange.Route {
    final BatchExchange exchange = new BatchExchange(this);
    final Deque<byte[]> onTheStream = new ArrayDeque<>();
    final List<byte[]> inTheAir = new ArrayList<>();
    int datagrams;
    int repeats;

    End(DatagramSigner.End end) {
      exchange.use(new DatagramSigner(DatagramSignerTest.TICKET, end));
    }

    void receive(List<byte[]> air) {
      while (!air.isEmpty() && random.nextDouble() >= loss / 2) {
        Datagram datagram = exchange.open(air.remove(random.nextInt(air.size())));
        exchange.acceptReceipt(datagram);
        if (datagram.batch().number() > 0) {
          take(datagram.batch());
        }
      }
    }

    void take(FrameBatch batch) {
      assertThat(exchange.taken().reaches(batch.number())).as("within the window").isTrue();
      exchange.take(batch.number());
    }

    @Override
    public void toStream(byte[] frame) {
      onTheStream.add(frame);
    }

    @Override
    public boolean isReachable() {
      return true;
    }

    @Override
    public void toSocket(byte[] datagram) {
      datagrams++;
      if (random.nextDouble() >= loss) {
        inTheAir.add(datagram);
      }
    }

    @Override
    public void repeated() {
      repeats++;
    }
  }
}
