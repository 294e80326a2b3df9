import java.io.*;
import java.net.Socket;
import java.util.HexFormat;

public class Frames {
  public static void main(String[] args) throws IOException {
    String zero = "0000000000000000", five = "0000000000001440";
    String hello = "23 01 00 00" + zero + zero + zero + zero;
    String me = "026d65 00 00 8101 00 01 0165" + five; // senses "e" within 5
    String ball = "0462616c6c 00 00 41 01 d00f 01 0165" + zero; // emits "e", at x = 1
    String hex = "b5 01" + hello + "2c 02 01 02" + me + ball;
    try (Socket socket = new Socket(args[0], Integer.parseInt(args[1]))) {
      socket.getOutputStream().write(HexFormat.of().parseHex(hex.replace(" ", "")));
      InputStream frame;
      do {
        frame = new ByteArrayInputStream(bytes(socket.getInputStream()));
      } while (frame.read() != 0x14); // enter
      varint(frame); // handle
      bytes(frame); // observer
      bytes(frame); // id
      System.out.println("I see " + new String(bytes(frame), "UTF-8"));
    }
  }

  static byte[] bytes(InputStream in) throws IOException {
    return in.readNBytes(varint(in));
  }

  static int varint(InputStream in) throws IOException {
    int first = new DataInputStream(in).readUnsignedByte();
    return first < 128 ? first : first - 128 + 128 * varint(in);
  }
}
