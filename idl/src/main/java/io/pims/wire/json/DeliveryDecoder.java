package io.pims.wire.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.pims.wire.Delivery;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a server's JSON messages, passing over fields and ops that a later server may add. */
public final class DeliveryDecoder {
  private static final JsonFactory FACTORY =
      JsonInput.strictFactory(StreamReadConstraints.DEFAULT_MAX_DEPTH);

  private @Nullable BigInteger req;
  private int version;
  private @Nullable String server;
  private @Nullable String host;
  private @Nullable Integer port;
  private @Nullable String resume;
  private @Nullable List<String> ids;
  private @Nullable String observer;
  private @Nullable String id;
  private String name = "";
  private String type = "";
  private @Nullable Triple pos;
  private @Nullable Payload state;
  private @Nullable Triple heading;
  private @Nullable String from;
  private @Nullable String kind;
  private @Nullable Payload data;
  private String reason = "";
  private String code = "";
  private String message = "";

  private DeliveryDecoder() {}

  /**
   * Returns null for an unknown op.
   *
   * @throws IOException if the bytes are not a message of this protocol
   */
  public static @Nullable Delivery decode(byte[] bytes, int offset, int length) throws IOException {
    try (JsonInput scout = new JsonInput(FACTORY.createParser(bytes, offset, length));
        JsonInput in = new JsonInput(FACTORY.createParser(bytes, offset, length))) {
      in.begin();
      Delivery delivery = new DeliveryDecoder().read(Envelope.op(scout), in);
      in.finish();
      return delivery;
    } catch (Refusal refusal) {
      throw new IOException(refusal.getMessage(), refusal);
    }
  }

  private @Nullable Delivery read(String op, JsonInput in) throws IOException, Refusal {
    switch (op) {
      case "update" -> {
        readFields(in, Fields.UPDATE);
        return new Delivery.Update(in.required("id", id), in.required("pos", pos), state, heading);
      }
      case "enter" -> {
        readFields(in, Fields.ENTER);
        return new Delivery.Enter(
            in.required("observer", observer),
            in.required("id", id),
            name,
            type,
            in.required("pos", pos),
            requireNonNullElse(state, Payload.EMPTY),
            heading);
      }
      case "leave" -> {
        readFields(in, Fields.LEAVE);
        return new Delivery.Leave(
            in.required("observer", observer),
            in.required("id", id),
            Spelling.REASONS.constant(reason));
      }
      case "event" -> {
        readFields(in, Fields.EVENT);
        return new Delivery.Event(
            in.required("observer", observer),
            in.required("from", from),
            in.required("kind", kind),
            requireNonNullElse(data, Payload.EMPTY));
      }
      case "ok" -> {
        readFields(in, Fields.OK);
        return new Delivery.Ok(req);
      }
      case "registered" -> {
        readFields(in, Fields.REGISTERED);
        return new Delivery.Registered(req, in.required("ids", ids));
      }
      case "welcome" -> {
        readFields(in, Fields.WELCOME);
        return new Delivery.Welcome(
            req,
            version,
            in.required("server", server),
            in.required("resume", resume),
            in.required("objects", ids));
      }
      case "redirect" -> {
        readFields(in, Fields.REDIRECT);
        return new Delivery.Redirect(
            in.required("server", server), in.required("host", host), in.required("port", port));
      }
      case "error" -> {
        readFields(in, Fields.ERROR);
        return new Delivery.Error(req, Spelling.CODES.constant(code), message);
      }
      default -> {
        return null;
      }
    }
  }

  private void readFields(JsonInput in, Set<String> known) throws IOException, Refusal {
    for (String field = in.nextField(); field != null; field = in.nextField()) {
      switch (known.contains(field) ? field : "") {
        case "req" -> req = in.integer();
        case "version" -> version = in.smallInteger();
        case "server" -> server = in.string();
        case "host" -> host = in.string();
        case "port" -> port = in.smallInteger();
        case "resume" -> resume = in.secret();
        case "ids", "objects" -> ids = in.strings();
        case "observer" -> observer = in.string();
        case "id" -> id = in.string();
        case "name" -> name = in.string();
        case "type" -> type = in.string();
        case "pos" -> pos = in.triple();
        case "state", "state64" -> state = in.payload(field, state);
        case "heading" -> heading = in.triple();
        case "from" -> from = in.string();
        case "kind" -> kind = in.string();
        case "data", "data64" -> data = in.payload(field, data);
        case "reason" -> reason = in.string();
        case "code" -> code = in.string();
        case "message" -> message = in.string();
        default -> in.skipValue();
      }
    }
  }

  /** Known fields are per op: a later server may reuse a name elsewhere with another type. */
  private static final class Fields {
    static final Set<String> UPDATE = Set.of("id", "pos", "state", "state64", "heading");
    static final Set<String> ENTER =
        Set.of("observer", "id", "name", "type", "pos", "state", "state64", "heading");
    static final Set<String> LEAVE = Set.of("observer", "id", "reason");
    static final Set<String> EVENT = Set.of("observer", "from", "kind", "data", "data64");
    static final Set<String> OK = Set.of("req");
    static final Set<String> REGISTERED = Set.of("req", "ids");
    static final Set<String> WELCOME = Set.of("req", "version", "server", "resume", "objects");
    static final Set<String> REDIRECT = Set.of("server", "host", "port");
    static final Set<String> ERROR = Set.of("req", "code", "message");
  }
}
