package io.pims.transport.tls;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/** Whom one end trusts and, if it is a server, who it is. No authorities means the JVM's own. */
public final class Tls {
  private static final char[] IN_MEMORY_ONLY = {};

  private final SSLContext context;

  private Tls(KeyManager[] identity, List<X509Certificate> authorities)
      throws GeneralSecurityException, IOException {
    KeyStore trusted = emptyStore();
    for (X509Certificate authority : authorities) {
      trusted.setCertificateEntry("authority " + trusted.size(), authority);
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(authorities.isEmpty() ? null : trusted);
    context = SSLContext.getInstance("TLS");
    context.init(identity, trust.getTrustManagers(), null);
  }

  public static Tls trusting(List<X509Certificate> authorities) {
    try {
      return new Tls(new KeyManager[0], authorities);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException("cannot set up TLS: " + e.getMessage(), e);
    }
  }

  /** {@code chain} starts with the server's own certificate. */
  public static Tls serving(
      List<X509Certificate> chain, PrivateKey key, List<X509Certificate> authorities) {
    try {
      if (!belongTogether(chain.get(0), key)) {
        throw new IllegalArgumentException(
            "tls-key is not the key of the first certificate in tls-cert");
      }
      chain.get(0).checkValidity();
      KeyStore store = emptyStore();
      store.setKeyEntry("server", key, IN_MEMORY_ONLY, chain.toArray(X509Certificate[]::new));
      KeyManagerFactory identity =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      identity.init(store, IN_MEMORY_ONLY);
      return new Tls(identity.getKeyManagers(), authorities);
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalArgumentException("tls-cert cannot be used: " + e.getMessage(), e);
    }
  }

  /** For a library that makes its own engines, and must then verify host names itself. */
  public SSLContext context() {
    return context;
  }

  public SSLEngine asServer() {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    return engine;
  }

  /** Accepts only a certificate for that host, as it was written. */
  public SSLEngine asClientOf(InetSocketAddress server) {
    SSLEngine engine = context.createSSLEngine(server.getHostString(), server.getPort());
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  private static boolean belongTogether(X509Certificate certificate, PrivateKey key)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    signature.update((byte) 1);
    byte[] signed = signature.sign();
    try {
      signature.initVerify(certificate.getPublicKey());
      signature.update((byte) 1);
      return signature.verify(signed);
    } catch (InvalidKeyException | SignatureException ofAnotherKind) {
      return false;
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
