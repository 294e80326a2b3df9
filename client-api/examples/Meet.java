import io.pims.client.*;

public class Meet {
  public static void main(String[] args) {
    try (PimsClient client = PimsClient.connect(args[0])) {
      String me = client.register(NewObject.of(Vector.of(0, 0), 5).withName("me"));
      client.register(NewObject.of(Vector.of(100, 0), 5).withName("ball"));
      client.move(me, Vector.of(92, 0));
      client.sync();
      client.viewOf(me).values().forEach(seen -> System.out.println("I see " + seen.name()));
    }
  }
}
