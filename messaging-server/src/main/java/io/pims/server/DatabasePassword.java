package io.pims.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a JDBC URL keeps its password. */
public final class DatabasePassword {
  private static final Pattern IN_URL = Pattern.compile("(?i)password\\d?=|//[^/?@]*:[^/?]*@");

  private DatabasePassword() {}

  public static boolean isIn(String jdbcUrl) {
    return IN_URL.matcher(jdbcUrl).find();
  }

  public static String addTo(@Nullable String jdbcUrl, String password) {
    if (jdbcUrl == null || isIn(jdbcUrl)) {
      throw new IllegalArgumentException("db-password needs a db whose URL has no password");
    }
    return jdbcUrl
        + (jdbcUrl.contains("?") ? "&" : "?")
        + "password="
        + URLEncoder.encode(password, UTF_8);
  }
}
