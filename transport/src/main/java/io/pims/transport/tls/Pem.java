package io.pims.transport.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads PEM files. A bad file throws an {@link IllegalArgumentException} that never quotes its
 * content.
 */
public final class Pem {
  private static final int MOST_BYTES = 4 << 20;

  private Pem() {}

  public static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> certificates = new ArrayList<>();
    try {
      for (byte[] block : blocks(file, "CERTIFICATE")) {
        certificates.add(
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(block)));
      }
      return certificates;
    } catch (CertificateException e) {
      throw new IllegalArgumentException("the file has a damaged certificate", e);
    }
  }

  /** An unencrypted key in PKCS #8. */
  public static PrivateKey key(Path file) {
    var encoded = new PKCS8EncodedKeySpec(blocks(file, "PRIVATE KEY").get(0));
    for (String algorithm : List.of("EC", "RSA", "EdDSA")) {
      try {
        return KeyFactory.getInstance(algorithm).generatePrivate(encoded);
      } catch (GeneralSecurityException expected) {
        // Try the next key algorithm.
      }
    }
    throw new IllegalArgumentException("the file has no EC, RSA or EdDSA key");
  }

  private static List<byte[]> blocks(Path file, String label) {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      text = new String(in.readNBytes(MOST_BYTES), US_ASCII);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          e instanceof NoSuchFileException ? "the file does not exist" : "the file cannot be read",
          e);
    }
    String begin = "-----BEGIN " + label + "-----";
    List<byte[]> blocks =
        Pattern.compile(begin + "([^-]*)-----END")
            .matcher(text)
            .results()
            .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
            .toList();
    if (blocks.isEmpty()) {
      throw new IllegalArgumentException("the file has no " + begin);
    }
    return blocks;
  }
}
