package io.pims.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import io.pims.testing.DatabaseServer;
import io.pims.testing.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class ConfigurationTest {
  private static final String SECRET = "hunter2-".repeat(4);

  @TempDir Path folder;

  @Test
  void flagsBeatVariablesWhichBeatTheFile() throws Exception {
    int port = FreePorts.block(4);
    ServerSettings settings =
        read(
            "--name flag --limit kinds=1",
            "PIMS_NAME=variable PIMS_PORT=" + port + " PIMS_LIMIT=kinds=9 PIMS_LOG=info",
            "# A comment.;;name = file;port = 1;limit = kinds=9, objects=1;data = "
                + folder.resolve("d"));
    try (Server unused = Server.start(settings);
        PimsClient client = PimsClient.connect("json://127.0.0.1:" + port)) {
      NewObject object = NewObject.of(Vector.of(0, 0), 1);
      assertThat(client.serverName()).isEqualTo("flag");
      assertThatThrownBy(() -> client.register(object.withEmits(Map.of("a", 1.0, "b", 1.0))))
          .hasMessageContaining("at most 1 kind");
      assertThatThrownBy(() -> client.register(List.of(object, object)))
          .hasMessageContaining("past 1");
      assertThat(folder.resolve("d")).isDirectory();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--port x | | | bad port from --port: expected a whole number",
        " | PIMS_TICK=fast | | bad tick from PIMS_TICK",
        " | | name = a;insecure = yes | pims.conf line 2: expected true or false",
        " | PIMS_PROT=1 | | PIMS_PROT is not a setting",
        " | | prot = 1 | pims.conf line 1) is not a setting",
        " | | port = 1;port = 2 | line 2 both give port",
        " | | $S | line 1 must look like name = value",
        "--ft 5s | PIMS_TA=6s | | (ta from PIMS_TA, ft from --ft)",
        "--host 192.0.2.1 | PIMS_CLUSTER_SECRET=$S | | is not loopback",
        " | PIMS_TOKEN_SECRET=$S | | token-secret needs a cluster-secret",
        " | PIMS_TOKEN_SECRET=$S | cluster-secret = $S | must differ",
        " | PIMS_CLUSTER_SECRET=hunter2 | | at least 32 bytes",
        " | PIMS_CLUSTER_SECRET= | | from PIMS_CLUSTER_SECRET: it is empty",
        " | PIMS_CLUSTER_SECRET=$S PIMS_CLUSTER_SECRET_FILE=f | | both give cluster-secret",
        "--cluster-secret-file $S | | | the file named by --cluster-secret-file does not exist",
        "--cluster-secret=$S | | | would show a secret",
        "--token-secret $S | | | use --token-secret-file or PIMS_TOKEN_SECRET",
        "--db jdbc:mysql://h/d?password=$S | PIMS_CLUSTER_SECRET=$S | | would show its password",
        " | PIMS_DB_PASSWORD=$S | | db-password needs a db",
        " | PIMS_DB_PASSWORD=$S PIMS_DB=jdbc:mysql://u:$S@h/d | | whose URL has no password",
      })
  void aMistakeIsNamedWithItsOriginAndWithoutAnySecret(
      String flags, String variables, String file, String message) {
    assertThatThrownBy(() -> read(flags, variables, file))
        .isInstanceOfAny(WrongInputException.class, CommandLine.ParameterException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void theDatabasesPasswordComesFromAFile() throws Exception {
    try (DatabaseServer database = DatabaseServer.start()) {
      String db = database.newDatabaseUrl().replace("&password=" + DatabaseServer.PASSWORD, "");
      String flags =
          "--db " + db + " --port " + FreePorts.block(4) + " --data " + folder.resolve("d");
      Path secret = Files.writeString(folder.resolve("secret"), DatabaseServer.PASSWORD + "\n");
      assertThatThrownBy(() -> Server.start(read(flags, "PIMS_DB_PASSWORD=$S&%", "")))
          .isInstanceOf(StartException.class)
          .hasMessageContaining("denied")
          .hasMessageNotContaining("hunter2");
      Server.start(read(flags + " --db-password-file " + secret, "PIMS_DB_PASSWORD=$S", ""))
          .close();
    }
  }

  /** Only the settings are checked: nothing is started at that address. */
  @Test
  void anotherHostThanLoopbackTakesBothSecretsOrInsecure() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), SECRET + "2\n");
    assertThat(read("--host 192.0.2.1 --token-secret-file " + secret, "PIMS_CLUSTER_SECRET=$S", ""))
        .isNotNull();
    assertThat(read("--host 192.0.2.1 --insecure", "", "")).isNotNull();
    assertThat(read("--host 192.0.2.1", "PIMS_INSECURE=true", "")).isNotNull();
    assertThatThrownBy(() -> read("--host 192.0.2.1 --insecure=false", "PIMS_INSECURE=true", ""))
        .hasMessageContaining("not loopback");
  }

  private ServerSettings read(String flags, String variables, String lines) throws IOException {
    Map<String, String> environment = new HashMap<>();
    parts(variables, " ")
        .map(pair -> pair.split("=", 2))
        .forEach(pair -> environment.put(pair[0], pair[1]));
    environment.put(
        "PIMS_CONFIG",
        Files.write(folder.resolve("pims.conf"), parts(lines, ";").toList()).toString());
    return Configuration.read(
        new CommandLine(new ServeCommand()).parseArgs(parts(flags, " ").toArray(String[]::new)),
        environment);
  }

  private static Stream<String> parts(String text, String between) {
    return text == null || text.isEmpty()
        ? Stream.empty()
        : Stream.of(text.replace("$S", SECRET).split(between, -1));
  }
}
