package io.pims.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  /** Wire types change without notice, so no program may come to depend on one. */
  @Test
  void noPublicSignatureNamesAWireType() throws IOException, ClassNotFoundException {
    List<String> signatures = new ArrayList<>();
    for (Class<?> type : publicTypes()) {
      Stream.<Executable>concat(Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
          .forEach(member -> signatures.add(member.toGenericString()));
    }

    assertThat(signatures)
        .anyMatch(signature -> signature.contains("PimsClient.register"))
        .noneMatch(signature -> signature.contains("io.pims.wire"));
  }

  /** Whatever is added here has to be kept for good. */
  @Test
  void onlyTheseTypesArePublic() throws IOException, ClassNotFoundException {
    assertThat(publicTypes())
        .extracting(Class::getSimpleName)
        .containsExactlyInAnyOrder(
            "Change",
            "ClientOptions",
            "ConnectionException",
            "Event",
            "LeaveReason",
            "Listener",
            "Move",
            "NewObject",
            "Pacing",
            "PimsClient",
            "PimsException",
            "Qos",
            "RefusedException",
            "SeenObject",
            "Traits",
            "Vector");
  }

  private static List<Class<?>> publicTypes() throws IOException, ClassNotFoundException {
    List<Class<?>> types = new ArrayList<>();
    for (String name : classNames()) {
      Class<?> type = Class.forName("io.pims.client." + name);
      if (Modifier.isPublic(type.getModifiers())) {
        types.add(type);
      }
    }
    return types;
  }

  private static List<String> classNames() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/java/io/pims/client"))) {
      return files
          .map(file -> file.getFileName().toString().replace(".java", ""))
          .filter(name -> !name.equals("package-info"))
          .toList();
    }
  }
}
