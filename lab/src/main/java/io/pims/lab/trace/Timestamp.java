package io.pims.lab.trace;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date, a clock time or both, taken apart. The JDK's formatters each take one spelling, and can't
 * leave the order of day and month open until the whole file has been seen.
 *
 * @param date its three numbers as written; none for a clock time alone
 * @param orders those that the date's spelling allows
 * @param seconds from the date's midnight, in UTC if there is a zone
 */
record Timestamp(List<Integer> date, Set<DateOrder> orders, BigDecimal seconds, boolean zoned) {
  private static final int SECONDS_A_DAY = 86_400;
  private static final Pattern COMPACT =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[t_ -](\\d\\d):?(\\d\\d):?(\\d\\d)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|[t:_ ])(?<a>\\d{1,3}):(?<b>[0-5]\\d)(?::(?<c>[0-5]\\d|60))?(?<fraction>[.,]\\d+)?"
              + "(?: ?(?<half>[ap])\\.?m\\.?)?"
              + "(?: ?(?<zone>z|(?:utc|gmt)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)|utc|gmt))?"
              + "(?:\\[[\\w/+-]+])?(?= |$)");
  private static final Pattern FILLER =
      Pattern.compile(
          "^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\\d)(st|nd|rd|th)\\b|\\b(at|of)\\b");
  private static final Pattern GAP = Pattern.compile("[-/., \u5e74\u6708\u65e5]+");
  private static final Pattern NUMBER = Pattern.compile("\\d\\d?|\\d{4}");

  /** Empty if the text is no date or time. */
  static Optional<Timestamp> parse(String spelling) {
    String text =
        COMPACT.matcher(spelling.toLowerCase(Locale.ROOT)).replaceFirst("$1-$2-$3 $4:$5:$6");
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      return withDate(text, BigDecimal.ZERO, false);
    }
    String rest = text.substring(0, clock.start()) + text.substring(clock.end());
    boolean zoned = clock.group("zone") != null;
    try {
      return rest.isEmpty()
          ? Optional.of(
              new Timestamp(List.of(), Set.of(DateOrder.values()), secondsOf(clock, false), zoned))
          : withDate(rest, secondsOf(clock, true), zoned);
    } catch (DateTimeException noSuchTime) {
      return Optional.empty();
    }
  }

  /** Seconds since 1970, if the date exists when it is read in that order. */
  Optional<BigDecimal> read(DateOrder order) {
    if (date.isEmpty()) {
      return Optional.of(seconds);
    }
    // A date that can only be read one way says nothing of the others in the file.
    DateOrder used = orders.size() == 1 ? orders.iterator().next() : order;
    return Optional.of(used)
        .filter(orders::contains)
        .flatMap(allowed -> allowed.read(date))
        .map(LocalDate::toEpochDay)
        .map(day -> seconds.add(BigDecimal.valueOf(day * SECONDS_A_DAY)));
  }

  String kind() {
    return (date.isEmpty() ? "a time of day" : "a date")
        + (zoned ? " with" : " without")
        + " a zone";
  }

  private static BigDecimal secondsOf(Matcher clock, boolean dated) {
    int a = Integer.parseInt(clock.group("a"));
    int b = Integer.parseInt(clock.group("b"));
    String half = clock.group("half");
    String fraction = clock.group("fraction");
    // A stopwatch's 05:30.2 is minutes and seconds.
    boolean stopwatch = clock.group("c") == null && fraction != null;
    if (half != null ? a > 12 : dated && (a > 24 || stopwatch)) {
      throw new DateTimeException("no such hour");
    }
    int hour = half == null ? a : a % 12 + (half.equals("p") ? 12 : 0);
    int whole = hour * 60 + b;
    if (!stopwatch) {
      whole = whole * 60 + Integer.parseInt(Objects.requireNonNullElse(clock.group("c"), "0"));
    }
    if (clock.group("offset") != null) {
      whole -= ZoneOffset.of(clock.group("offset")).getTotalSeconds();
    }
    return BigDecimal.valueOf(whole)
        .add(fraction == null ? BigDecimal.ZERO : new BigDecimal(fraction.replace(',', '.')));
  }

  private static Optional<Timestamp> withDate(String text, BigDecimal seconds, boolean zoned) {
    List<String> words =
        GAP.splitAsStream(FILLER.matcher(text).replaceAll("")).filter(w -> !w.isEmpty()).toList();
    if (words.size() != 3) {
      return Optional.empty();
    }
    List<Integer> numbers = new ArrayList<>();
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    for (int at = 0; at < words.size(); at++) {
      String word = words.get(at);
      Optional<Month> month = monthNamed(word);
      if (month.isPresent() && at < 2) {
        numbers.add(month.get().getValue());
        boolean yearFirst = words.get(0).length() == 4;
        orders.retainAll(
            Set.of(at == 0 ? DateOrder.MDY : yearFirst ? DateOrder.YMD : DateOrder.DMY));
      } else if (NUMBER.matcher(word).matches()) {
        numbers.add(Integer.parseInt(word));
      } else {
        return Optional.empty();
      }
    }
    if (numbers.get(0) >= 100) {
      orders.retainAll(Set.of(DateOrder.YMD));
    } else if (numbers.get(2) >= 100) {
      orders.remove(DateOrder.YMD);
    }
    return Optional.of(new Timestamp(numbers, orders, seconds, zoned));
  }

  private static Optional<Month> monthNamed(String word) {
    String capitals = word.toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> capitals.length() >= 3 && month.name().startsWith(capitals))
        .findFirst();
  }
}
