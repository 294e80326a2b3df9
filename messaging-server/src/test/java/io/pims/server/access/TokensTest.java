package io.pims.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.MACSigner;
import io.pims.model.Profile;
import io.pims.model.Vector;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
  private static final String SECRET = "s".repeat(64);
  private static final Instant NOW = Instant.ofEpochSecond(1000);
  private static final ObjectBounds BOUNDS =
      new ObjectBounds(Set.of("w"), Set.of("presence", "radio"), 10, 3, false);

  private final Tokens tokens = new Tokens(SECRET, Clock.fixed(NOW, ZoneOffset.UTC));

  @Test
  void aTokenGrantsWhatItWasMadeWith() throws TokenException {
    for (Grant grant :
        List.of(
            new Grant("ada", NOW.plusSeconds(1), BOUNDS, false),
            new Grant("ops", NOW.plusSeconds(9), ObjectBounds.NONE, true))) {
      assertThat(tokens.admit(tokens.issue(grant))).isEqualTo(grant);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'aud':'pims','sub':'a','exp':1000 | expired",
        "'aud':'pims','sub':'a','exp':2000,'nbf':1001 | not valid before",
        "'aud':'pims','sub':'a' | exp are required",
        "'aud':'pims','exp':2000 | sub and",
        "'aud':'shop','sub':'a','exp':2000 | aud must be",
        "'aud':'pims','sub':'a','exp':2000,'radius':'5' | radius",
        "'aud':'pims','sub':'a','exp':2000,'radius':-1 | radius",
        "'aud':'pims','sub':'a','exp':2000,'worlds':'w' | worlds",
        "'aud':'pims','sub':'a','exp':2000,'observer':'false' | observer",
        "'aud':'pims','sub':'a','exp':2000,'observer':true,'worlds':['w'] | sees everything",
      })
  void aBadClaimIsNamed(String claims, String message) throws JOSEException {
    String token = signed(JWSAlgorithm.HS256, SECRET, claims);
    assertThatThrownBy(() -> tokens.admit(token))
        .isInstanceOf(TokenException.class)
        .hasMessageContaining(message);
  }

  @Test
  void onlyThisSecretAndAlgorithmWillDo() throws JOSEException, TokenException {
    String claims = "'aud':'pims','sub':'a','exp':2000";
    String good = signed(JWSAlgorithm.HS256, SECRET, claims);
    String[] parts = good.split("\\.", -1);
    assertThat(tokens.admit(good).subject()).isEqualTo("a");
    for (String bad :
        List.of(
            signed(JWSAlgorithm.HS256, "t".repeat(64), claims),
            signed(JWSAlgorithm.HS512, SECRET, claims),
            encoded("{'alg':'none'}") + "." + parts[1] + ".",
            parts[0] + "." + encoded("{" + claims + ",'observer':true}") + "." + parts[2],
            encoded("null") + "." + parts[1] + "." + parts[2],
            encoded("{'a':" + "[".repeat(5000)) + "." + parts[1] + "." + parts[2],
            "x".repeat(1 << 20),
            "..")) {
      assertThatThrownBy(() -> tokens.admit(bad))
          .isInstanceOf(TokenException.class)
          .hasMessageNotContaining(bad);
    }
  }

  @Test
  void everyWayOfSeeingFurtherCountsTowardTheRadius() {
    Profile fits = Profile.ofAura(4).withWorld("w").withBox(new Vector(3, 4, 0)).withMargin(1);
    assertThat(BOUNDS.objectionTo(fits)).isNull();
    assertThat(
            List.of(
                fits.withAura(4.1),
                fits.withSenses(Map.of("radio", 4.1)),
                fits.withEmits(Map.of("presence", 4.1)),
                fits.withBox(new Vector(3, 4, 1)),
                fits.withMargin(1.1)))
        .allSatisfy(
            profile -> assertThat(BOUNDS.objectionTo(profile)).contains("the token allows 10"));
    assertThat(BOUNDS.objectionTo(fits.withSwept(true))).contains("is swept");
    assertThat(new ObjectBounds(null, null, 10, 1, true).objectionTo(fits.withSwept(true)))
        .isNull();
    assertThat(BOUNDS.objectionTo(fits.withWorld(""))).contains("world");
    assertThat(BOUNDS.objectionTo(fits.withSenses(Map.of("red-team", 0.0)))).contains("red-team");
    assertThat(new ObjectBounds(null, Set.of("radio"), 10, 1, false).objectionTo(fits))
        .contains("presence");
  }

  private static String signed(JWSAlgorithm algorithm, String secret, String claims)
      throws JOSEException {
    JWSObject token =
        new JWSObject(new JWSHeader(algorithm), new Payload("{" + claims.replace('\'', '"') + "}"));
    token.sign(new MACSigner(secret));
    return token.serialize();
  }

  private static String encoded(String json) {
    return Base64.getUrlEncoder()
        .withoutPadding()
        .encodeToString(json.replace('\'', '"').getBytes(UTF_8));
  }
}
