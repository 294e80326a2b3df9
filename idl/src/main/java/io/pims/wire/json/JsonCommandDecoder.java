package io.pims.wire.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.Utf8;
import io.pims.wire.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** Turns one JSON message into a validated command. Safe for any number of threads. */
public final class JsonCommandDecoder {
  // Matches Jackson's advice to programmers, which is cut from a client's error.
  private static final Pattern ADVICE =
      Pattern.compile("(: enable `| \\(for \\w+ starting| \\(not recognized|, from `).*");

  private final Limits limits;
  private final int mostBytes;
  private final int mostLevels;
  private final JsonFactory factory;
  private final CommandValidator validator;

  public JsonCommandDecoder(Limits limits) {
    this.limits = limits;
    this.mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
    this.mostLevels = limits.getInt(Limit.NESTING);
    this.factory = JsonInput.strictFactory(mostLevels);
    this.validator = new CommandValidator(limits);
  }

  /** Never throws for bad input, and keeps no reference to {@code bytes}. */
  public Verdict decode(byte[] bytes, int offset, int length) {
    if (length > mostBytes) {
      String reason = "a message must be at most " + mostBytes + " bytes, got " + length;
      return Verdict.refused(null, new Refusal(Limit.MESSAGE_BYTES, reason));
    }
    try {
      int fault = Utf8.firstFault(bytes, offset, length);
      if (fault >= 0) {
        throw new Refusal(
            ErrorCode.MALFORMED,
            "not UTF-8: 0x%02x at byte %s".formatted(bytes[offset + fault], fault + 1));
      }
      return parse(bytes, offset, length);
    } catch (Refusal refusal) {
      return Verdict.refused(JsonInput.salvageReq(bytes, offset, length), refusal);
    } catch (IOException e) {
      throw new UncheckedIOException("reading from memory failed", e);
    }
  }

  private Verdict parse(byte[] bytes, int offset, int length) throws IOException, Refusal {
    try (JsonInput in = new JsonInput(factory.createParser(bytes, offset, length), limits)) {
      try {
        Command command;
        try {
          command = JsonCommands.read(in.beginMessage(factory, bytes, offset, length), in);
        } catch (Refusal refusal) {
          // Bad syntax further on outranks a bad field.
          in.finish();
          throw refusal;
        }
        in.finish();
        return command instanceof Command.Move
            ? new Verdict(command, command.req(), in.refusedEntries)
            : validator.validate(command);
      } catch (JsonProcessingException e) {
        throw explain(e, in.depth());
      }
    }
  }

  private Refusal explain(JsonProcessingException e, int depth) {
    if (e instanceof StreamConstraintsException && depth > mostLevels) {
      return new Refusal(Limit.NESTING, "a message must nest at most " + mostLevels + " deep");
    }
    String cause =
        e instanceof JsonEOFException
            ? "the message ends too soon"
            : ADVICE.matcher(e.getOriginalMessage()).replaceFirst("");
    String place = e.getLocation() == null ? "" : " near column " + e.getLocation().getColumnNr();
    return new Refusal(ErrorCode.MALFORMED, "bad JSON" + place + ": " + cause);
  }
}
