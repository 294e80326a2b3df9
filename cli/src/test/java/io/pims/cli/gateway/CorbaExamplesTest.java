package io.pims.cli.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import io.pims.testing.Installed;
import java.io.File;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs of their own: one with another ORB, and one with none. */
class CorbaExamplesTest extends GatewayFixture {
  private static final Path EXAMPLES = Path.of("..", "client-api", "examples");

  @Test
  void theCppExampleMeetsAJavaClientOnAnotherServer(@TempDir Path out) throws Exception {
    List.of("omniidl", "g++", "make").forEach(tool -> Installed.program(tool, tool));
    Path folder = EXAMPLES.resolve("cpp");
    assertThat(Path.of("..", "docs", "corba.md"))
        .content(UTF_8)
        .contains(Files.readString(folder.resolve("meet.cpp")));
    ProgramRun build = ProgramRun.run(List.of("make", "-C", folder.toString(), "OUT=" + out));
    assertThat(build.status()).as(build.output()).isZero();
    RecordingListener heard = new RecordingListener();
    PimsClient java = connect(CLUSTER.url(0, TransportKind.JSON), DEFAULTS, heard);
    java.register(NewObject.of(Vector.of(-200, 1), 1).withName("名 𝒳 é\0!"));

    String service =
        "corbaloc::" + URI.create(CLUSTER.url(1, TransportKind.CORBA)).getAuthority() + "/Pims";
    Process cpp =
        new ProcessBuilder(
                out.resolve("meet").toString(), "-ORBendPoint", "giop:tcp:127.0.0.1:", service)
            .redirectError(Redirect.INHERIT)
            .start();
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> !heard.peek().isEmpty() || !cpp.isAlive());
      assertThat(cpp.inputReader(UTF_8).readLine()).isEqualTo("I see 名 𝒳 é\0!");
      cpp.getOutputStream().close();
      assertThat(cpp.waitFor()).isZero();
    } finally {
      cpp.destroy();
    }

    settle();
    assertThat(heard.take()).containsExactly("enter Zoë 🚀", "leave Zoë 🚀 REMOVED");
  }

  @Test
  void withoutJacorbSocketsWorkAndCorbaSaysWhatIsMissing() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.matches(".*(jacorb|jboss-rmi-api)[^/\\\\]*\\.jar"))
            .collect(Collectors.joining(File.pathSeparator));
    Path meet = EXAMPLES.resolve("Meet.java");

    assertThat(ProgramRun.runJava(classPath, meet, CLUSTER.url(0, TransportKind.JSON)).output())
        .isEqualTo("I see ball");
    assertThat(ProgramRun.runJava(classPath, meet, CLUSTER.url(0, TransportKind.CORBA)).output())
        .contains("ConnectionException", "corba:// needs org.jacorb:jacorb");
  }
}
