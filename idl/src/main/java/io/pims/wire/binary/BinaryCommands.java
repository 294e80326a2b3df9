package io.pims.wire.binary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.EventQos;
import io.pims.wire.GivenFields;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The frame of each command, for both reading and writing. One instance serves one connection, on
 * one thread at a time.
 */
public final class BinaryCommands {
  /** What an entry of a list counts toward the message limit, however tightly it is packed. */
  private static final int LEAST_ENTRY_BYTES = 16;

  private static final int HELLO_TOKEN = 1;
  private static final int HELLO_RESUME = 2;

  private interface BodyReader<C> {
    C read(BinaryCommands codec, @Nullable BigInteger req, FrameReader in) throws Refusal;
  }

  private interface BodyWriter<C> {
    void write(BinaryCommands codec, C command, FrameWriter out);
  }

  private interface EntryReader<E> {
    E read(int index) throws Refusal;
  }

  /** A frame is its type's code, the req, and then this body. */
  private record Form<C extends Command>(
      int code, Class<C> type, BodyReader<C> reader, BodyWriter<C> writer) {
    static <C extends Command> Form<C> bare(
        int code, Class<C> type, Function<@Nullable BigInteger, C> constructor) {
      return new Form<>(
          code, type, (codec, req, in) -> constructor.apply(req), (codec, c, out) -> {});
    }

    FrameWriter write(BinaryCommands codec, Command command) {
      FrameWriter out = FrameWriter.frame(code).req(command.req());
      writer.write(codec, type.cast(command), out);
      return out;
    }
  }

  private static final List<Form<?>> FORMS =
      List.of(
          new Form<>(
              0x01,
              Command.Hello.class,
              (codec, req, in) -> readHello(req, in),
              (codec, c, out) -> writeHello(c, out)),
          new Form<>(
              0x02,
              Command.Register.class,
              (codec, req, in) ->
                  new Command.Register(req, codec.readList(in, i -> BinaryFields.readNew(in, i))),
              (codec, c, out) -> codec.writeList(out, c.objects(), BinaryFields::writeNew)),
          new Form<>(
              FrameType.MOVE,
              Command.Move.class,
              (codec, req, in) ->
                  new Command.Move(req, codec.readList(in, i -> codec.motions.read(in))),
              (codec, c, out) -> codec.writeList(out, c.moves(), codec.motions::write)),
          new Form<>(
              0x04,
              Command.Change.class,
              (codec, req, in) ->
                  new Command.Change(req, in.text(), BinaryFields.read(in, GivenFields.NONE)),
              (codec, c, out) -> BinaryFields.write(out.text(c.id()), c.fields())),
          new Form<>(
              0x05,
              Command.Deregister.class,
              (codec, req, in) -> new Command.Deregister(req, codec.readList(in, i -> in.text())),
              (codec, c, out) -> codec.writeList(out, c.ids(), FrameWriter::text)),
          new Form<>(
              0x06,
              Command.Send.class,
              (codec, req, in) -> {
                String from = in.text();
                String kind = in.text();
                EventQos qos = in.code("qos", BinaryCodes.QOS);
                return new Command.Send(req, from, kind, in.payload(), qos);
              },
              (codec, c, out) ->
                  out.text(c.from())
                      .text(c.kind())
                      .code(BinaryCodes.QOS, c.qos())
                      .payload(c.data())),
          Form.bare(0x07, Command.Sync.class, Command.Sync::new),
          Form.bare(0x08, Command.Bye.class, Command.Bye::new),
          Form.bare(0x09, Command.Ping.class, Command.Ping::new),
          new Form<>(
              0x0a,
              Command.Follow.class,
              (codec, req, in) -> {
                String id = in.text();
                return new Command.Follow(req, id.isEmpty() ? null : id);
              },
              (codec, c, out) -> out.text(requireNonNullElse(c.id(), ""))),
          Form.bare(0x0b, Command.Handover.class, Command.Handover::new));

  private static final Map<Integer, Form<?>> BY_CODE =
      FORMS.stream().collect(toMap(Form::code, form -> form));
  private static final Map<Class<?>, Form<?>> BY_TYPE =
      FORMS.stream().collect(toMap(Form::type, form -> form));

  private final CommandValidator validator;
  private final int mostBytes;
  private final int mostEntries;
  private final BinaryMotions motions;
  private boolean tooManyEntries;

  /**
   * With {@code useSlots}, a move spells an id only the first time, so every frame must arrive, in
   * order.
   */
  public BinaryCommands(Limits limits, boolean useSlots) {
    validator = new CommandValidator(limits);
    mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
    mostEntries = mostBytes / LEAST_ENTRY_BYTES;
    motions = new BinaryMotions(useSlots);
  }

  /** Reads and validates. Never throws for bad input, and keeps no reference to the bytes. */
  public Verdict decode(FrameReader in) {
    BigInteger req = null;
    try {
      int code = in.u8();
      req = in.req();
      Form<?> form = BY_CODE.get(code);
      if (form == null) {
        throw Refusal.invalid("no command has the type 0x%02x".formatted(code));
      }
      Command command = form.reader.read(this, req, in);
      in.finish();
      return validator.validate(command);
    } catch (Refusal refusal) {
      return Verdict.refused(req, refusal);
    }
  }

  /** Null if the command is too large for one frame. */
  public byte @Nullable [] encode(Command command) {
    tooManyEntries = false;
    FrameWriter body = requireNonNull(BY_TYPE.get(command.getClass())).write(this, command);
    if (body.size() > mostBytes) {
      // The server will never see the slots that this frame filled.
      motions.forgetWrittenSlots();
      return null;
    }
    return tooManyEntries ? null : body.toFrame();
  }

  private <E> List<E> readList(FrameReader in, EntryReader<E> entry) throws Refusal {
    int count = in.length();
    if (count > mostEntries) {
      throw new Refusal(
          Limit.MESSAGE_BYTES,
          "a frame must have at most %d entries, got %d".formatted(mostEntries, count));
    }
    List<E> entries = new ArrayList<>(count);
    while (entries.size() < count) {
      entries.add(entry.read(entries.size()));
    }
    return entries;
  }

  private <E> void writeList(FrameWriter out, List<E> entries, BiConsumer<FrameWriter, E> writer) {
    tooManyEntries = entries.size() > mostEntries;
    if (!tooManyEntries) {
      out.varint(entries.size());
      entries.forEach(entry -> writer.accept(out, entry));
    }
  }

  private static Command.Hello readHello(@Nullable BigInteger req, FrameReader in) throws Refusal {
    int flags = in.flags("hello", HELLO_TOKEN | HELLO_RESUME);
    String token = (flags & HELLO_TOKEN) == 0 ? null : in.text();
    String resume = (flags & HELLO_RESUME) == 0 ? null : in.text();
    return new Command.Hello(
        req, Command.Hello.VERSION, token, resume, in.f64(), in.f64(), in.f64(), in.f64());
  }

  private static void writeHello(Command.Hello hello, FrameWriter out) {
    out.varint(
        BinaryCodes.flagIfGiven(hello.token(), HELLO_TOKEN)
            | BinaryCodes.flagIfGiven(hello.resume(), HELLO_RESUME));
    if (hello.token() != null) {
      out.text(hello.token());
    }
    if (hello.resume() != null) {
      out.text(hello.resume());
    }
    out.f64(hello.lingerSeconds()).f64(hello.timeoutSeconds());
    out.f64(hello.flushMillis()).f64(hello.budgetBytesPerSecond());
  }
}
