package io.pims.wire.json;

import static java.util.Objects.requireNonNull;

import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveReason;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** An enum's constants as JSON spells them: in lower case. */
final class Spelling<E extends Enum<E>> {
  static final Spelling<LeaveReason> REASONS = new Spelling<>(LeaveReason.RANGE);
  static final Spelling<ErrorCode> CODES = new Spelling<>(ErrorCode.INVALID);

  private final Map<E, String> words;
  private final Map<String, E> constants = new HashMap<>();
  private final E fallback;

  private Spelling(E fallback) {
    this.fallback = fallback;
    this.words = new EnumMap<>(fallback.getDeclaringClass());
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      String word = constant.name().toLowerCase(Locale.ROOT);
      words.put(constant, word);
      constants.put(word, constant);
    }
  }

  String word(E constant) {
    return requireNonNull(words.get(constant));
  }

  /** A word from a later server reads as the plainest constant: its leave or error still counts. */
  E constant(String word) {
    return constants.getOrDefault(word, fallback);
  }
}
