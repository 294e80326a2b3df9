package io.pims.wire.json;

import static java.util.Objects.requireNonNull;

import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveReason;
import io.pims.wire.Qos;
import io.pims.wire.ViewSpec;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An enum's constants as JSON spells them: in lower case. */
final class Spelling<E extends Enum<E>> {
  static final Spelling<LeaveReason> REASONS = new Spelling<>(LeaveReason.RANGE);
  static final Spelling<ErrorCode> CODES = new Spelling<>(ErrorCode.INVALID);
  static final Spelling<Qos> QUALITIES = new Spelling<>(Qos.RELIABLE);
  static final Spelling<ViewSpec.Policy> POLICIES = new Spelling<>(ViewSpec.Policy.NONE);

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

  @Nullable E find(String word) {
    return constants.get(word);
  }

  /** Such as "a, b or c". */
  String choices() {
    List<String> all = List.copyOf(words.values());
    int last = all.size() - 1;
    return String.join(", ", all.subList(0, last)) + " or " + all.get(last);
  }

  /** A word from a later server reads as the plainest constant: its leave or error still counts. */
  E constant(String word) {
    return constants.getOrDefault(word, fallback);
  }
}
