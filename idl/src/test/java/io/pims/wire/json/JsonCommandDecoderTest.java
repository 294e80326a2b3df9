package io.pims.wire.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Verdict;
import io.pims.wire.ViewSpec;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages are written with ' for ". */
class JsonCommandDecoderTest {
  private static final BigInteger SEVEN = BigInteger.valueOf(7);

  private final JsonCommandDecoder decoder = new JsonCommandDecoder(Limits.DEFAULT);

  @Test
  void fieldsComeInAnyOrderAndDefaultsAreFilledIn() {
    assertThat(decode("{'objects':[{'aura':-0.0,'pos':[-0.0,2]}],'req':7,'op':'register'}\r"))
        .isEqualTo(
            Verdict.accepted(
                new Command.Register(SEVEN, List.of(GivenFields.of(new Triple(0, 2, 0), 0)))));
    assertThat(decode("{'op':'hello','resume':null}").command()).isEqualTo(Command.Hello.DEFAULT);
  }

  @Test
  void aViewAndAnEventHaveDefaults() {
    Command change = decode("{'op':'change','id':'a','view':{'policy':'none'}}").command();
    assertThat(((Command.Change) change).fields().get(Field.VIEW))
        .isEqualTo(new ViewSpec(ViewSpec.Policy.NONE, 0, 0, 180, 250));
    assertThat(decode("{'op':'send','from':'a'}").command())
        .isEqualTo(new Command.Send(null, "a", "presence", Payload.EMPTY, EventQos.RELIABLE));
  }

  @Test
  void reqIsAnyInteger() {
    assertThat(decode("{'op':'sync','req':-123456789012345678901234567890}").req())
        .isEqualTo(new BigInteger("-123456789012345678901234567890"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'pos':[0,0],'aura':-1 | INVALID | objects[1].aura must be 0 or more, got -1
          'pos':[0,0],'aura':'5' | INVALID | objects[1].aura must be a number, got "5"
          'pos':[0,0],'aura':null | INVALID | objects[1].aura must be a number, got null
          'pos':[0,0] | INVALID | objects[1].aura is required, unless emits or senses is given
          'aura':1 | INVALID | objects[1].pos is required
          'pos':[1] | INVALID | objects[1].pos must have 2 or 3 numbers, got 1
          'pos':[1,2,3,4] | INVALID | objects[1].pos must have 2 or 3 numbers, got 4
          'pos':[1,[2]] | INVALID | objects[1].pos[1] must be a number, got an array
          'pos':{} | INVALID | objects[1].pos must be an array of 2 or 3 numbers, got an object
          'pos':[0,1e999],'aura':1 | LIMIT | objects[1].pos[1] must be at most 1.0E15 in size, got Infinity
          'pos':[0,0],'aura':1,'maxSpeed':2e15 | LIMIT | objects[1].maxSpeed must be at most 1.0E15 in size, got 2.0E15
          'pos':[0,0],'aura':1,'heading':[0,0] | INVALID | objects[1].heading must point somewhere, got [0,0,0]
          'pos':[0,0],'aura':1,'name':'a\\ud800' | INVALID | objects[1].name must not hold a lone surrogate, got "a\\ud800"
          'state':'\\udc00' | INVALID | objects[1].state must be free of lone surrogates, got "\\udc00"
          'state64':'?' | INVALID | objects[1].state64 must be base64, got "?"
          'state':'','state64':'' | INVALID | objects[1].state64 must not be given both as text and in base64
          'persistent':1 | INVALID | objects[1].persistent must be true or false, got 1
          'emit':{'radio':5} | INVALID | objects[1].emit is not a known field
          'emits':[] | INVALID | objects[1].emits must be an object, got an array
          'emits':{'radio':'5'} | INVALID | objects[1].emits.radio must be a number, got "5"
          'pos':[0,0],'senses':{'radio':-5} | INVALID | objects[1].senses.radio must be 0 or more, got -5
          'pos':[0,0],'emits':{'':5} | INVALID | objects[1].emits's kind must not be empty
          'pos':[0,0],'aura':1,'box':[1,-2] | INVALID | objects[1].box[1] must be 0 or more, got -2
          'pos':[0,0],'aura':1,'margin':-1 | INVALID | objects[1].margin must be 0 or more, got -1
          'view':{'distance':1} | INVALID | objects[1].view.policy is required
          'view':{'policy':'fov'} | INVALID | objects[1].view.distance is required
          'view':{'policy':'A3'} | INVALID | objects[1].view.policy must be none, circle, attenuated, fov or a3, got "A3"
          'view':{'range':1} | INVALID | objects[1].view.range is not a known field
          """)
  void oneBadObjectRefusesTheWholeRegistration(String fields, ErrorCode code, String message) {
    String line = "{'op':'register','objects':[{'pos':[0,0],'aura':1},{" + fields + "}],'req':7}";
    assertThat(refusalOf(decode(line))).isEqualTo(new Delivery.Error(SEVEN, code, message));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'x':1 | INVALID | op is required
          'op':4 | INVALID | op must be a string, got 4
          'data':1,'op':'fly' | INVALID | got "fly"
          'op':'send','data':'x' | INVALID | from is required
          'op':'send','from':'a','kind':'' | INVALID | kind must not be empty
          'op':'send','from':'a','qos':'sure' | INVALID | qos must be reliable or lossy, got "sure"
          'op':'hello','budget':-1 | INVALID | budget must be finite and 0 or more, got -1
          'op':'change','id':'a','view':{'policy':'a3','distance':0} | INVALID | view.distance must be above 0, got 0
          'op':'change','id':'a','view':{'policy':'a3','distance':2,'critical':3} | INVALID | view.critical must be at most the distance, 2, got 3
          'op':'change','id':'a','view':{'policy':'none','angle':0} | INVALID | view.angle must be above 0 and at most 360, got 0
          'op':'change','id':'a','view':{'policy':'none','angle':361} | INVALID | got 361
          'op':'change','id':'a','view':{'policy':'none','interval':-1} | INVALID | view.interval must be finite and 0 or more, got -1
          'op':'sync','ids':[] | INVALID | ids is not a known field
          'op':'move' | INVALID | moves is required
          'op':'move','moves':{} | INVALID | moves must be an array, got an object
          'op':'change','id':'a','world':'w' | INVALID | world can't change after registration
          'op':'change','aura':1 | INVALID | id is required
          'op':'deregister','ids':['a',1] | INVALID | ids[1] must be a string, got 1
          'op':'deregister','ids':['a','a'] | INVALID | ids[1] must not repeat, got "a"
          'op':'deregister','ids':['a b'] | UNKNOWN_OBJECT | ids[0] names no object, got "a b"
          'op':'hello','version':2 | INVALID | version must be 1, got 2
          'op':'hello','version':4294967297 | INVALID | version must be a 32-bit integer
          'op':'hello','linger':-1 | INVALID | linger must be finite and 0 or more, got -1
          'op':'sync','op':'bye' | MALFORMED | Duplicate field 'op'
          'op':'change','id':'a','aura':NaN | MALFORMED | NaN
          'op':'sync','x':[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]] | LIMIT | nest at most 16 deep
          'op':'sync','x':[[[[[[[[[[[[[[[]]]]]]]]]]]]]]] | INVALID | x is not a known field
          """)
  void aRefusalEchoesAReqThatComesAfterTheFault(String fields, ErrorCode code, String message) {
    Delivery.Error error = refusalOf(decode("{" + fields + ",'req':7}"));
    assertThat(error.code()).isEqualTo(code);
    assertThat(error.message()).contains(message).doesNotContain("`");
    assertThat(error.req()).isEqualTo(SEVEN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "7",
        "{'op':'sync'} x",
        "{'op':'sync'}{'op':'sync'}",
        "{'op':'fly',",
        "{'op':'sync','req':12",
        "{'op':'sync'/**/}",
        "{'op':'move','moves':[{'id':'a','pos':[1,2]},",
        "{'op':'move','moves':[{'id':'a','pos':[1,2]]]}"
      })
  void badSyntaxAppliesNothing(String line) {
    Delivery.Error error = refusalOf(decode(line));
    assertThat(error.code()).isEqualTo(ErrorCode.MALFORMED);
    assertThat(error.message()).doesNotContain("`", "Feature", "Source");
    assertThat(error.req()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\377", "\300\200", "\355\240\200", "\364\220\200\200", "\342\202"})
  void illFormedUtf8IsMalformed(String bytes) {
    String line = "{\"op\":\"hello\",\"token\":\"" + bytes + "\",\"req\":7}";
    Delivery.Error error = refusalOf(decode(line.getBytes(ISO_8859_1)));
    assertThat(error.code()).isEqualTo(ErrorCode.MALFORMED);
    assertThat(error.message()).startsWith("not UTF-8").endsWith("at byte 24");
    assertThat(error.req()).isEqualTo(SEVEN);
  }

  @Test
  void utf16IsNotGuessed() {
    assertThat(refusalOf(decode("{\"op\":\"sync\"}".getBytes(UTF_16LE))).code())
        .isEqualTo(ErrorCode.MALFORMED);
  }

  @Test
  void aMoveLosesOnlyItsBadEntries() {
    Verdict verdict =
        decode(
            """
            {'op':'move','moves':[{'id':'a','pos':[1,2]},{'pos':[{'x':[]},2],'id':'b'},3,[],{},
            {'id':'c','pos':[1e16,0]},{'id':'d','pos':[3,4,5]}],'req':7}\
            """);
    assertThat(((Command.Move) verdict.command()).moves())
        .containsExactly(Motion.to("a", new Triple(1, 2, 0)), Motion.to("d", new Triple(3, 4, 5)));
    assertThat(verdict.errors()).extracting(Delivery.Error::req).containsOnly(SEVEN);
    assertThat(verdict.errors())
        .extracting(Delivery.Error::message)
        .containsExactly(
            "moves[1].pos[0] must be a number, got an object",
            "moves[2] must be an object, got 3",
            "moves[3] must be an object, got an array",
            "moves[4].id is required",
            "moves[5].pos[0] must be at most 1.0E15 in size, got 1.0E16");
  }

  @ParameterizedTest
  @CsvSource({
    "MESSAGE_BYTES, 85",
    "NESTING, 4",
    "LABEL_BYTES, 7",
    "STATE_BYTES, 3",
    "MAGNITUDE, 19"
  })
  void eachLimitAllowsItsValueAndNoMore(Limit limit, long needed) {
    assertNeeds(
        limit,
        needed,
        "{'op':'register','objects':[{'pos':[-19,0],'aura':1,'name':'€😀','state':'éa'}]}");
  }

  @Test
  void kindsAndEventsHaveLimits() {
    String change = "{'op':'change','id':'a','emits':{'a':1,'bé':1},'senses':{'a':1,'c':1}}";
    assertNeeds(Limit.KINDS, 3, change);
    assertNeeds(Limit.LABEL_BYTES, 3, change);
    assertNeeds(Limit.EVENT_BYTES, 2, "{'op':'send','from':'a','data':'é'}");
  }

  private static void assertNeeds(Limit limit, long needed, String message) {
    byte[] line = bytes(message);
    assertThat(decodeUnder(Limits.DEFAULT.with(limit, needed), line).refusals()).isEmpty();
    assertThat(decodeUnder(Limits.DEFAULT.with(limit, needed - 1), line).refusals())
        .extracting(Refusal::limit)
        .containsExactly(limit);
  }

  @Test
  void damagedMessagesAlwaysGetAVerdict() {
    byte[] good =
        bytes(
            "{'op':'move','req':1,'moves':[{'id':'a','pos':[1.5,-2e3],'state':'é\\n'},"
                + "{'id':'b','state64':'/w==','teleport':true}]}");
    byte[] noise = bytes("{}[],:'\\0-e.tn é");
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      byte[] line = good.clone();
      for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
        line[random.nextInt(line.length)] = noise[random.nextInt(noise.length)];
      }
      Verdict verdict = decode(line);
      assertThat(verdict.command() != null || verdict.errors().size() == 1).isTrue();
    }
  }

  private static Delivery.Error refusalOf(Verdict verdict) {
    assertThat(verdict.command()).isNull();
    assertThat(verdict.errors()).hasSize(1);
    return verdict.errors().get(0);
  }

  private static Verdict decodeUnder(Limits limits, byte[] line) {
    return new JsonCommandDecoder(limits).decode(line, 0, line.length);
  }

  private Verdict decode(String line) {
    return decode(bytes(line));
  }

  /** Decodes from the middle of a larger buffer, as a gateway does. */
  private Verdict decode(byte[] line) {
    byte[] buffer = new byte[line.length + 6];
    System.arraycopy(line, 0, buffer, 3, line.length);
    return decoder.decode(buffer, 3, line.length);
  }

  private static byte[] bytes(String line) {
    return line.replace('\'', '"').getBytes(UTF_8);
  }
}
