package io.pims.lab.cluster;

import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** The cluster-wide barrier of the protocol's {@code sync}. */
public final class SyncBarrier {
  private SyncBarrier() {}

  /**
   * Returns once every client has heard all that follows from what any had sent. The first round
   * gets everything accepted, and the second gets it delivered.
   */
  public static void pass(List<PimsClient> clients) {
    for (int round = 0; round < 2; round++) {
      try {
        clients.stream().map(PimsClient::syncAsync).toList().forEach(CompletableFuture::join);
      } catch (CompletionException e) {
        throw e.getCause() instanceof PimsException cause ? cause : e;
      }
    }
  }
}
