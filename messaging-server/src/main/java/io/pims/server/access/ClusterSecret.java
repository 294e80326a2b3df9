package io.pims.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.concurrent.atomic.LongAdder;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The secret that the servers of a cluster share. Only HMAC proofs made with it leave the process.
 */
public final class ClusterSecret {
  /** For a cluster that anyone may join. Its proofs are empty. */
  public static final ClusterSecret NONE = new ClusterSecret(null);

  private static final String ALGORITHM = "HmacSHA256";

  private final @Nullable SecretKeySpec key;
  private final LongAdder refused = new LongAdder();

  private ClusterSecret(@Nullable SecretKeySpec key) {
    this.key = key;
  }

  public static ClusterSecret of(String secret) {
    return new ClusterSecret(
        new SecretKeySpec(SecretLength.checked("cluster-secret", secret), ALGORITHM));
  }

  /** Signs a message. The proof is valid only for the given purpose. */
  public String prove(String purpose, byte[] message) {
    if (key == null) {
      return "";
    }
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      byte[] label = purpose.getBytes(UTF_8);
      mac.update(ByteBuffer.allocate(Integer.BYTES).putInt(label.length).array());
      mac.update(label);
      return HexFormat.of().formatHex(mac.doFinal(message));
    } catch (GeneralSecurityException e) {
      throw new AssertionError("every JVM has " + ALGORITHM, e);
    }
  }

  public boolean accepts(String proof, String purpose, byte[] message) {
    boolean right =
        MessageDigest.isEqual(prove(purpose, message).getBytes(UTF_8), proof.getBytes(UTF_8));
    if (!right && key != null) {
      refused.increment();
    }
    return right;
  }

  /** How many proofs were wrong or missing. */
  public long refused() {
    return refused.sum();
  }
}
