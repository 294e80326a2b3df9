package io.pims.server.session;

import io.pims.server.registry.RegistryWriter;
import io.pims.server.registry.Transaction;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A client's request that is written to the registry first and takes effect only then, so that what
 * the client is told always survives a crash.
 */
abstract class RegistryRequest implements Transaction {
  final Client client;
  final Session session;
  final @Nullable BigInteger req;
  private final SessionTransfers transfers;
  private Runnable onEnd = () -> {};

  RegistryRequest(
      Client client, Session session, @Nullable BigInteger req, SessionTransfers transfers) {
    this.transfers = transfers;
    this.client = client;
    this.session = session;
    this.req = req;
  }

  /** Makes the change in the engine, and sees that the client is answered and stops waiting. */
  abstract void apply();

  /** {@code ended} runs when the write has succeeded or failed. */
  final void submit(RegistryWriter registry, Client.Wait wait, Runnable ended) {
    onEnd = ended;
    client.wait = wait;
    session.lifecycle.beginWrite();
    registry.submit(this);
  }

  /** A write for a session that another server has claimed may be lost, so it gets no answer. */
  @Override
  public final void committed() {
    transfers.confirm(
        session,
        () -> {
          if (!session.isLeaving) {
            apply();
          }
          end();
        });
  }

  @Override
  public final void failed() {
    client.refuseAsUnavailable(req);
    client.stopWaiting();
    end();
  }

  private void end() {
    onEnd.run();
    session.objectsToCome = 0;
    session.lifecycle.endWrite();
  }
}
