package io.pims.wire;

/** Shows a client's value in an error message: short, printable and well-formed. */
public final class Excerpt {
  private static final int MOST_CODE_POINTS = 40;

  private Excerpt() {}

  public static String quoted(String text) {
    return '"' + of(text) + '"';
  }

  public static String of(String text) {
    StringBuilder shown = new StringBuilder();
    int at = 0;
    for (int count = 0; at < text.length() && count < MOST_CODE_POINTS; count++) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      if (Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE) {
        shown.append("\\u%04x".formatted(point));
      } else {
        shown.appendCodePoint(point);
      }
    }
    return at < text.length() ? shown + "..." : shown.toString();
  }

  public static String of(double number) {
    boolean whole = number == Math.rint(number) && Math.abs(number) < 1e15;
    return whole ? Long.toString((long) number) : Double.toString(number);
  }
}
