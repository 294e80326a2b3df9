package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Motion;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a program sent while the client was between two connections. */
final class OfflineQueue {
  private static final long MOST_BYTES = 16 << 20;
  private static final long BYTES_PER_ENTRY = 128;

  private final Deque<Command> commands = new ArrayDeque<>();
  private @Nullable CompletableFuture<Void> synced;
  private long bytes;

  void add(Command command) {
    if (bytes + weight(command) > MOST_BYTES) {
      throw new ConnectionException(
          "no server, and " + MOST_BYTES + " bytes already wait for one", null);
    }
    commands.add(command);
    bytes += weight(command);
  }

  /** One sync on the next connection answers all that were asked for meanwhile. */
  CompletableFuture<Void> sync() {
    if (synced == null) {
      synced = new CompletableFuture<>();
    }
    return synced.copy();
  }

  void forgetMoves() {
    commands.removeIf(command -> command instanceof Command.Move);
    bytes = commands.stream().mapToLong(OfflineQueue::weight).sum();
  }

  /** Sends what waits. If the connection breaks meanwhile, the rest stays queued. */
  void flush(ServerConnection connection) {
    try {
      for (Command next; (next = commands.peek()) != null; bytes -= weight(commands.remove())) {
        if (next instanceof Command.Move move) {
          BatchSplitter.send(move.moves(), part -> connection.send(new Command.Move(null, part)));
        } else if (!connection.send(next)) {
          ClientLog.LOG.log(Level.WARNING, "an event that waited was too large for a message");
        }
      }
      CompletableFuture<Void> waiting = synced;
      if (waiting != null) {
        CompletableFuture<?> unused =
            connection
                .sync()
                .whenComplete(
                    (ok, failure) -> {
                      if (failure == null) {
                        waiting.complete(null);
                      } else {
                        waiting.completeExceptionally(failure);
                      }
                    });
        synced = null;
      }
    } catch (ConnectionException expected) {
      // The connection reports its own end to the session.
    }
  }

  void fail(ConnectionException cause) {
    commands.clear();
    if (synced != null) {
      synced.completeExceptionally(cause);
    }
  }

  private static long weight(Command command) {
    return command instanceof Command.Move move
        ? move.moves().stream().mapToLong(OfflineQueue::weight).sum()
        : BYTES_PER_ENTRY + ((Command.Send) command).data().size();
  }

  private static long weight(Motion motion) {
    return BYTES_PER_ENTRY + (motion.state() == null ? 0 : motion.state().size());
  }
}
