package io.pims.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.Delivery;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A session with a cluster, with the objects that it owns and what they see. Safe for any number of
 * threads. A call throws {@link RefusedException} for a bad request and {@link ConnectionException}
 * if the connection breaks under it or has ended for good. After a break the client reconnects by
 * itself; meanwhile moves and events wait for it, and other calls block.
 */
public final class PimsClient implements AutoCloseable {
  private final ReceivedView view = new ReceivedView();
  private final CommandValidator validator;
  private final ReconnectingSession session;

  private PimsClient(String url, ClientOptions options, Listener listener) {
    this.validator = new CommandValidator(options.limits());
    // Check with a dummy token: the real source must be asked only once for each connection.
    check(options.withToken("").hello());
    this.session = new ReconnectingSession(url, options, view, listener);
  }

  /**
   * Connects to a URL such as {@code tcp://127.0.0.1:7400}, whose scheme picks the transport.
   * Several, with commas between, are tried in turn, now and after a break.
   */
  public static PimsClient connect(String url) {
    return connect(url, new Listener() {});
  }

  public static PimsClient connect(String url, Listener listener) {
    return connect(url, ClientOptions.defaults(), listener);
  }

  public static PimsClient connect(String url, ClientOptions options) {
    return connect(url, options, new Listener() {});
  }

  public static PimsClient connect(String url, ClientOptions options, Listener listener) {
    return new PimsClient(url, options, listener);
  }

  /** Returns the object's id once the server has stored it. */
  public String register(NewObject object) {
    return register(List.of(object)).get(0);
  }

  /**
   * Registers all of the objects or none, and returns their ids in order. A batch too large for one
   * message goes in parts; if one is refused, those before it are deregistered.
   */
  public List<String> register(List<NewObject> objects) {
    session.refuseOnListenerThread("register");
    List<GivenFields> specs = objects.stream().map(object -> object.fields).toList();
    check(new Command.Register(null, specs));
    List<String> ids = new ArrayList<>();
    try {
      BatchSplitter.send(
          specs,
          part -> {
            Optional<Delivery> answer = session.ask(req -> new Command.Register(req, part));
            answer.ifPresent(registered -> ids.addAll(((Delivery.Registered) registered).ids()));
            return answer.isPresent();
          });
    } catch (RefusedException e) {
      deregister(ids);
      throw e;
    }
    return List.copyOf(ids);
  }

  public void move(String id, Vector position) {
    move(Move.to(id, position));
  }

  public void move(Move move) {
    move(List.of(move));
  }

  /**
   * Sends the moves without waiting for the server. A bad value throws, and none is sent; an id
   * that is not this client's is reported to {@link Listener#onError}, and the rest apply.
   */
  public void move(List<Move> moves) {
    List<Motion> motions = moves.stream().map(Move::toWire).toList();
    check(new Command.Move(null, motions));
    // Update the view before sending, so that no enter shows the position before this move.
    view.sent(motions);
    BatchSplitter.send(motions, part -> session.send(new Command.Move(null, part)));
  }

  /** Sends the text's UTF-8 bytes as a reliable event. */
  public void send(String from, String kind, String text) {
    send(from, kind, text.getBytes(UTF_8), Qos.RELIABLE);
  }

  /**
   * Sends an event to every object in range of {@code from} for that kind, without waiting for the
   * server. A sender that is not this client's is reported to {@link Listener#onError}.
   */
  public void send(String from, String kind, byte[] data, Qos qos) {
    Command send = new Command.Send(null, from, kind, Payload.of(data), qos.toWire());
    check(send);
    if (!session.send(send)) {
      throw BatchSplitter.tooLarge();
    }
  }

  /** Returns once the server has applied the change. */
  public void change(Change change) {
    session.refuseOnListenerThread("change");
    check(change.toWire(null));
    askUnsplit(change::toWire);
  }

  public void deregister(String id) {
    deregister(List.of(id));
  }

  /** Removes all of the objects, or none if one is not this client's. */
  public void deregister(List<String> ids) {
    session.refuseOnListenerThread("deregister");
    List<String> all = List.copyOf(ids);
    check(new Command.Deregister(null, all));
    for (String id : all) {
      // The server would notice a foreign id only after removing earlier parts of a split batch.
      if (!view.ownIds().contains(id)) {
        throw new RefusedException(
            RefusedException.Code.UNKNOWN_OBJECT, id + " is not an object of this client");
      }
    }
    BatchSplitter.send(
        all,
        part -> {
          Optional<Delivery> answer = session.ask(req -> new Command.Deregister(req, part));
          answer.ifPresent(ok -> view.disown(part));
          return answer.isPresent();
        });
  }

  /**
   * Returns once this client's earlier calls are accepted, and its view and listener have all that
   * the cluster had accepted before.
   */
  public void sync() {
    session.refuseOnListenerThread("sync");
    askUnsplit(Command.Sync::new);
  }

  /**
   * Starts a {@link #sync}, so that many clients can sync at once. The future completes on the
   * listener's thread, and what is chained to it follows the same rules.
   */
  public CompletableFuture<Void> syncAsync() {
    return session.syncAsync();
  }

  /**
   * From now on, moves this client to the server of the region that one of its objects is in. The
   * listener and the neighbours notice nothing. Null stops that.
   */
  public void follow(@Nullable String leadId) {
    session.refuseOnListenerThread("follow");
    check(new Command.Follow(null, leadId));
    askUnsplit(req -> new Command.Follow(req, leadId));
    session.setLead(leadId);
  }

  /** False between two connections, and after the last. */
  public boolean isConnected() {
    return session.isConnected();
  }

  /** Everything that any of this client's objects sees, by id. Read-only, and always current. */
  public Map<String, SeenObject> view() {
    return view.all();
  }

  /** A snapshot of what one of this client's objects sees, by id. */
  public Map<String, SeenObject> viewOf(String observer) {
    return view.of(observer);
  }

  /** The ids that this client owns, resumed ones too. Read-only, and always current. */
  public Set<String> objects() {
    return view.ownIds();
  }

  public String serverName() {
    return session.welcome().server();
  }

  /** For {@link ClientOptions#withResume}. Whoever has it can take over this client's objects. */
  public String resumeSecret() {
    return session.welcome().resume();
  }

  /** Hangs up and leaves the objects to linger, so that another client can resume them. */
  public void disconnect() {
    session.drop();
  }

  /** Removes this client's objects at once, persistent ones aside, and hangs up. */
  @Override
  public void close() {
    session.close();
  }

  /** For a command that can't be split. */
  private void askUnsplit(Function<BigInteger, Command> command) {
    if (session.ask(command).isEmpty()) {
      throw BatchSplitter.tooLarge();
    }
  }

  /** Applies the server's own rules first, so that a mistake shows at the call that made it. */
  private void check(Command command) {
    List<Delivery.Error> errors = validator.validate(command).errors();
    if (!errors.isEmpty()) {
      throw RefusedException.from(errors.get(0));
    }
  }
}
