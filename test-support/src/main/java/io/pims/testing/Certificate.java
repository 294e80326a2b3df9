package io.pims.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A new self-signed certificate for the name {@code localhost} and no address, as PEM files. */
public record Certificate(Path cert, Path key) {
  public static Certificate make(Path folder) throws IOException, GeneralSecurityException {
    Path file = folder.resolve("made.p12");
    String password = "only-for-keytool";
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
    command.addAll(
        List.of(
            "-genkeypair -alias a -keyalg EC -dname CN=pims -ext san=dns:localhost"
                .split(" ", -1)));
    command.addAll(List.of("-keystore", file.toString(), "-storepass", password));
    Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    if (keytool.onExit().join().exitValue() != 0) {
      throw new IOException("keytool failed:\n" + said);
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
    return new Certificate(
        write(folder.resolve("cert.pem"), "CERTIFICATE", store.getCertificate("a").getEncoded()),
        write(
            folder.resolve("key.pem"),
            "PRIVATE KEY",
            store.getKey("a", password.toCharArray()).getEncoded()));
  }

  public static Path write(Path file, String label, byte[] bytes) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(bytes);
    return Files.write(
        file, List.of("-----BEGIN " + label + "-----", text, "-----END " + label + "-----"));
  }
}
