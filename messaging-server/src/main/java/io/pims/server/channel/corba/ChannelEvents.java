package io.pims.server.channel.corba;

import io.pims.idl.BytesHelper;
import io.pims.link.Lane;
import io.pims.server.access.ClusterSecret;
import java.util.HexFormat;
import org.omg.CORBA.Any;
import org.omg.CORBA.MARSHAL;
import org.omg.CORBA.NO_PERMISSION;
import org.omg.CORBA.ORB;
import org.omg.CORBA.OctetSeqHolder;
import org.omg.CORBA.TCKind;
import org.omg.CORBA.portable.InputStream;
import org.omg.CosNotification.EventHeader;
import org.omg.CosNotification.EventType;
import org.omg.CosNotification.FixedEventHeader;
import org.omg.CosNotification.Property;
import org.omg.CosNotification.StructuredEvent;

/**
 * The format that servers share: their object keys, and a message as a structured event. Its domain
 * is the lane, its type the receiver, its name the sender and a rising number, and its body the
 * message. With a cluster secret, the name ends in a proof of all these.
 */
final class ChannelEvents {
  /** The version in this key changes whenever the format of events does. */
  static final String MEMBER_KEY = "PimsChannel.v1";

  static final String EVERYONE = "all";

  private static final Property[] NONE = {};
  private static final int NAME_DIGITS = 16;

  /** An event as its receiver needs it. {@code stream} names one lane of one sender. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record ReceivedEvent(String stream, long number, byte[] message) {}

  private ChannelEvents() {}

  static String name(long server) {
    return HexFormat.of().toHexDigits(server);
  }

  /** Each run of a server has its own key, so an event for an earlier run is never delivered. */
  static String consumerKey(long server) {
    return MEMBER_KEY + "." + name(server);
  }

  static EventType type(Lane lane, String receiver) {
    return new EventType(lane.name(), receiver);
  }

  static StructuredEvent of(
      ORB orb, EventType type, long sender, long number, byte[] message, ClusterSecret secret) {
    Any body = orb.create_any();
    // As a plain value, JacORB would copy it an octet at a time.
    body.insert_Streamable(new OctetSeqHolder(message));
    String name = name(sender) + name(number);
    var header =
        new FixedEventHeader(
            type, name + secret.prove(purpose(type.domain_name, type.type_name, name), message));
    return new StructuredEvent(new EventHeader(header, NONE), NONE, body);
  }

  static byte[] message(StructuredEvent event) {
    return ((OctetSeqHolder) event.remainder_of_body.extract_Streamable()).value;
  }

  /**
   * Reads only the kind of event that {@link #of} makes. The ORB would take any type, and load
   * classes for some.
   */
  static ReceivedEvent read(InputStream in, ClusterSecret secret) {
    String lane = in.read_string();
    String receiver = in.read_string();
    String name = in.read_string();
    require(
        lane.length() <= NAME_DIGITS
            && name.length() >= 2 * NAME_DIGITS
            && name.chars().allMatch(HexFormat::isHexDigit));
    int headerFields = in.read_ulong();
    int filterableFields = in.read_ulong();
    require(headerFields == 0 && filterableFields == 0);
    int kind = in.read_ulong();
    require(kind == TCKind._tk_alias || kind == TCKind._tk_sequence);
    // The rest of the type code is one run of octets.
    BytesHelper.read(in);
    byte[] message = BytesHelper.read(in);
    String numbered = name.substring(0, 2 * NAME_DIGITS);
    if (!secret.accepts(
        name.substring(numbered.length()), purpose(lane, receiver, numbered), message)) {
      throw new NO_PERMISSION("the event has no proof of the cluster secret");
    }
    return new ReceivedEvent(
        lane + name.substring(0, NAME_DIGITS),
        HexFormat.fromHexDigitsToLong(name, NAME_DIGITS, numbered.length()),
        message);
  }

  private static String purpose(String lane, String receiver, String name) {
    return "event " + lane + " " + receiver + " " + name;
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new MARSHAL("not an event of a PIMS channel");
    }
  }
}
