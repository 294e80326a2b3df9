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
    for (String name : classNames()) {
      Class<?> type = Class.forName("io.pims.client." + name);
      if (Modifier.isPublic(type.getModifiers())) {
        Stream.<Executable>concat(Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
            .forEach(member -> signatures.add(member.toGenericString()));
      }
    }
    assertThat(signatures)
        .anyMatch(signature -> signature.contains("PimsClient.register"))
        .noneMatch(signature -> signature.contains("io.pims.wire"));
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
