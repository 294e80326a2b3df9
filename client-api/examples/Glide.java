import io.pims.client.*;

public class Glide {
  public static void main(String[] args) throws InterruptedException {
    try (PimsClient pilot = PimsClient.connect(args[0]);
        PimsClient tower = PimsClient.connect(args[0])) {
      tower.register(NewObject.of(Vector.of(0, 0), 500).withWorld("sky"));
      String glider = pilot.register(NewObject.of(Vector.of(0, 0), 1).withWorld("sky"));
      for (int x = 1; x <= 100; x++) {
        pilot.move(glider, Vector.of(x, 0));
        Thread.sleep(2);
      }
      pilot.sync();
      tower.sync();
      System.out.println("The glider is at " + tower.view().get(glider).position().x());
    }
  }
}
