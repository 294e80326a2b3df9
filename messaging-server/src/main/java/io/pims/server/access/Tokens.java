package io.pims.server.access;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import java.time.Clock;
import java.time.Instant;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes and checks JSON Web Tokens, signed with HS256. */
public final class Tokens implements TokenVerifier {
  /** Keeps out tokens that were signed with the same secret for another service. */
  private static final String AUDIENCE = "pims";

  /** Bounds the work that an unauthenticated client can cause. */
  private static final int MOST_CHARS = 8192;

  private final byte[] secret;
  private final Clock clock;

  public Tokens(String secret) {
    this(secret, Clock.systemUTC());
  }

  Tokens(String secret, Clock clock) {
    this.secret = SecretLength.checked("token-secret", secret);
    this.clock = clock;
  }

  public String issue(Grant grant) {
    ObjectBounds bounds = grant.bounds();
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .audience(AUDIENCE)
            .subject(grant.subject())
            .expirationTime(Date.from(grant.expiry()))
            .claim("worlds", bounds.worlds() == null ? null : List.copyOf(bounds.worlds()))
            .claim("kinds", bounds.kinds() == null ? null : List.copyOf(bounds.kinds()))
            .claim("radius", Double.isFinite(bounds.radius()) ? bounds.radius() : null)
            .claim("objects", bounds.objects() < Long.MAX_VALUE ? bounds.objects() : null)
            .claim("swept", bounds.swept() ? true : null)
            .claim("observer", grant.observer() ? true : null)
            .build();
    SignedJWT jwt = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims);
    try {
      jwt.sign(new MACSigner(secret));
    } catch (JOSEException e) {
      throw new AssertionError("the secret is long enough for HS256", e);
    }
    String token = jwt.serialize();
    if (token.length() > MOST_CHARS) {
      throw new IllegalArgumentException(
          "a token has at most " + MOST_CHARS + " characters, and this needs " + token.length());
    }
    return token;
  }

  @Override
  public Grant admit(@Nullable String token) throws TokenException {
    if (token == null || token.isEmpty()) {
      throw new TokenException("this server needs a token");
    }
    try {
      JWTClaimsSet claims = verified(token).getJWTClaimsSet();
      Grant grant = grantOf(claims);
      Instant now = clock.instant();
      if (grant.hasExpired(now)) {
        throw new TokenException("the token expired at " + grant.expiry());
      }
      Date start = claims.getNotBeforeTime();
      if (start != null && now.isBefore(start.toInstant())) {
        throw new TokenException("the token is not valid before " + start.toInstant());
      }
      return grant;
    } catch (ParseException | IllegalArgumentException e) {
      throw new TokenException("the token has a bad claim: " + e.getMessage());
    }
  }

  private SignedJWT verified(String token) throws TokenException {
    if (token.length() > MOST_CHARS) {
      throw new TokenException("the token has more than " + MOST_CHARS + " characters");
    }
    try {
      SignedJWT jwt = SignedJWT.parse(token);
      if (jwt.getHeader().getAlgorithm().equals(JWSAlgorithm.HS256)
          && jwt.verify(new MACVerifier(secret))) {
        return jwt;
      }
    } catch (ParseException | JOSEException | RuntimeException e) {
      // Some malformed headers make Nimbus throw unchecked exceptions.
      throw new TokenException("the token is not a signed JWT");
    }
    throw new TokenException("the token is not signed with HS256 and this server's secret");
  }

  private static Grant grantOf(JWTClaimsSet claims) throws ParseException {
    if (!claims.getAudience().contains(AUDIENCE)) {
      throw new IllegalArgumentException("aud must be \"" + AUDIENCE + '"');
    } else if (claims.getSubject() == null || claims.getExpirationTime() == null) {
      throw new IllegalArgumentException("sub and exp are required");
    }
    ObjectBounds bounds =
        new ObjectBounds(
            names(claims, "worlds"),
            names(claims, "kinds"),
            requireNonNullElse(claims.getDoubleClaim("radius"), ObjectBounds.NONE.radius()),
            requireNonNullElse(claims.getLongClaim("objects"), ObjectBounds.NONE.objects()),
            requireNonNullElse(claims.getBooleanClaim("swept"), false));
    return new Grant(
        claims.getSubject(),
        claims.getExpirationTime().toInstant(),
        bounds,
        requireNonNullElse(claims.getBooleanClaim("observer"), false));
  }

  private static @Nullable Set<String> names(JWTClaimsSet claims, String claim)
      throws ParseException {
    List<String> names = claims.getStringListClaim(claim);
    return names == null ? null : new HashSet<>(names);
  }
}
