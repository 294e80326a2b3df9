package io.pims.server.ingress;

import io.pims.wire.Command;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's waiting commands: a gateway fills it from any thread, and the engine's thread
 * empties it. Commands keep their order. A move overwrites one of the same object that still waits.
 */
public final class Inbox {
  private static final int MOST_INPUTS = 256;
  private static final int MOST_BYTES = 1 << 20;

  /** While the server is short of room, a message above this is refused rather than queued. */
  private static final int LARGE_BYTES = 64 << 10;

  private record Entry(Input input, int bytes) {}

  private final Ingress ingress;
  private final InputMemory memory;
  private final Consumer<Boolean> setReading;
  private final Consumer<Boolean> attention;
  private final Deque<Entry> entries = new ArrayDeque<>(2);

  /** The moves of the last entry by id, once a second message has been merged into it. */
  private @Nullable Map<String, Motion> merged;

  private Set<String> ownIds = Set.of();

  /** Whether the client may have a swept object, whose every move counts. */
  private boolean sweeps;

  private long bytes;
  private boolean reading = true;
  private boolean ended;
  private long messages;
  private volatile long heardAtNanos;

  Inbox(Ingress ingress, Consumer<Boolean> setReading, Consumer<Boolean> attention) {
    this.ingress = ingress;
    this.setReading = setReading;
    this.attention = attention;
    memory = ingress.memory;
    heardAtNanos = ingress.clock.getAsLong();
  }

  /** Takes a decoded and validated message that was {@code size} bytes on the wire. */
  public void submit(Verdict given, int givenSize) {
    touch();
    boolean fits = givenSize <= LARGE_BYTES || !memory.isFull();
    Verdict verdict =
        fits ? given : Verdict.refused(given.req(), memory.refusal("waiting messages; try again"));
    int size = fits ? givenSize : 0;
    Command command = verdict.command();
    boolean refused = !verdict.refusals().isEmpty();
    boolean full;
    synchronized (this) {
      messages++;
      if (refused) {
        verdict.refusals().forEach(ingress::count);
        add(new Input.Refused(verdict.errors()), size);
      }
      if (command instanceof Command.Move move) {
        ingress.movesReceived.increment(move.moves().size());
        if (!merge(move)) {
          add(new Input.Moves(move.req(), move.moves()), size);
        }
      } else if (command != null) {
        sweeps |= makesSwept(command);
        add(new Input.Request(command), size);
      }
      full = !reading;
    }
    attention.accept(refused || full || !(command instanceof Command.Move));
  }

  /** How many messages have been submitted. */
  public synchronized long messages() {
    return messages;
  }

  /**
   * The gateway's share of an unfinished message has changed. {@code hangUp} may be called to end
   * it.
   */
  public void holdsUnfinished(long before, long after, Consumer<Refusal> hangUp) {
    if (before > InputMemory.FREE_BYTES || after > InputMemory.FREE_BYTES) {
      memory.unfinished(hangUp, after);
    }
  }

  /** Notes a sign of life that carried no command. */
  public void touch() {
    heardAtNanos = ingress.clock.getAsLong();
  }

  /** After answering what came before, sends the refusal and closes the connection. */
  public void refuseAndClose(Refusal refusal) {
    ingress.count(refusal);
    end(new Input.End(refusal.toError(null)));
  }

  /** The client will send no more. What it sent before is still carried out. Idempotent. */
  public void disconnected() {
    end(new Input.End(null));
  }

  /** The client's endpoint has room for deliveries again. */
  public void roomAvailable() {
    attention.accept(true);
  }

  /** Whether the gateway has been asked to stop submitting. */
  public synchronized boolean isFull() {
    return !reading;
  }

  /** Whether the client may have a swept object, so that its moves must keep their order. */
  public synchronized boolean sweeps() {
    return sweeps;
  }

  /** How long the client has been silent. It isn't while the server is the one not reading. */
  public synchronized long silenceNanos(long nowNanos) {
    return reading ? Math.max(0, nowNanos - heardAtNanos) : 0;
  }

  /** {@code ids} must be safe to read from any thread. */
  public synchronized void setOwnIds(Set<String> ids, boolean anySwept) {
    ownIds = ids;
    sweeps |= anySwept;
  }

  public synchronized boolean isEmpty() {
    return entries.isEmpty();
  }

  public synchronized @Nullable Input peek() {
    return entries.isEmpty() ? null : entries.getFirst().input();
  }

  public synchronized @Nullable Input poll() {
    return entries.isEmpty() ? null : taken(entries.removeFirst());
  }

  /** The first moves or event that need not wait for the inputs before them. */
  public synchronized @Nullable Input pollMovesOrEvent() {
    for (Iterator<Entry> all = entries.iterator(); all.hasNext(); ) {
      Entry entry = all.next();
      if (entry.input() instanceof Input.Moves
          || (entry.input() instanceof Input.Request request
              && request.command() instanceof Command.Send)) {
        all.remove();
        return taken(entry);
      }
      if (entry.input() instanceof Input.Request request
          && !(request.command() instanceof Command.Register
              || request.command() instanceof Command.Sync)) {
        break;
      }
    }
    return null;
  }

  /** Drops what waits, and all that comes later. */
  public synchronized void close() {
    ended = true;
    entries.clear();
    resize(0);
    merged = null;
  }

  private void end(Input.End end) {
    synchronized (this) {
      add(end, 0);
      ended = true;
    }
    attention.accept(true);
  }

  private void add(Input input, int size) {
    if (ended) {
      return;
    }
    entries.add(new Entry(input, size));
    merged = null;
    resize(bytes + size);
    boolean crowded = bytes > InputMemory.FREE_BYTES && memory.isFull();
    if (reading && (entries.size() >= MOST_INPUTS || bytes >= MOST_BYTES || crowded)) {
      reading = false;
      setReading.accept(false);
    }
  }

  private void resize(long newBytes) {
    memory.waiting(bytes, newBytes);
    bytes = newBytes;
  }

  private Input taken(Entry entry) {
    resize(bytes - entry.bytes());
    if (merged != null && entry.input() instanceof Input.Moves) {
      merged = null;
    }
    if (!reading && entries.size() < MOST_INPUTS / 2 && bytes < MOST_BYTES / 2) {
      reading = true;
      touch();
      setReading.accept(true);
    }
    return entry.input();
  }

  /** Only moves of its own objects are merged, so that each bad entry still gets its error. */
  private boolean merge(Command.Move move) {
    Entry last = entries.peekLast();
    if (sweeps
        || last == null
        || !(last.input() instanceof Input.Moves waiting)
        || !areOwn(move.moves())) {
      return false;
    }
    Map<String, Motion> byId = merged;
    if (byId == null) {
      if (!areOwn(waiting.motions())) {
        return false;
      }
      byId = new LinkedHashMap<>();
      overwrite(byId, waiting.motions());
      entries.removeLast();
      entries.add(new Entry(new Input.Moves(null, byId.values()), last.bytes()));
      merged = byId;
    }
    overwrite(byId, move.moves());
    return true;
  }

  private boolean areOwn(Collection<Motion> motions) {
    for (Motion motion : motions) {
      if (!ownIds.contains(motion.id())) {
        return false;
      }
    }
    return true;
  }

  private void overwrite(Map<String, Motion> byId, Collection<Motion> newer) {
    int expected = byId.size() + newer.size();
    newer.forEach(motion -> byId.merge(motion.id(), motion, Inbox::newestOf));
    ingress.countOverwrittenMoves(expected - byId.size());
  }

  private static boolean makesSwept(Command command) {
    if (command instanceof Command.Register register) {
      return register.objects().stream().anyMatch(object -> isSwept(object));
    }
    return command instanceof Command.Change change && isSwept(change.fields());
  }

  private static boolean isSwept(GivenFields fields) {
    return Boolean.TRUE.equals(fields.get(Field.SWEPT));
  }

  private static Motion newestOf(Motion older, Motion newer) {
    return older.overwrittenBy(newer, older.teleport() || newer.teleport());
  }
}
