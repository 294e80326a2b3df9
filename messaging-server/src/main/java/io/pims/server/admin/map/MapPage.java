package io.pims.server.admin.map;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.server.admin.http.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page's files, which are on the class path beside this class. */
public final class MapPage {
  public static final String FOLDER = "/map/";

  private static final Pattern FILE = Pattern.compile("(?:client/)?[a-z-]+\\.(html|css|js)");
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");

  /** Caches only files that exist, so requests for others cannot fill it. */
  private final Map<String, Reply> read = new ConcurrentHashMap<>();

  public Reply index() {
    return file("index.html");
  }

  public Reply file(String name) {
    Reply file = read.computeIfAbsent(name, MapPage::read);
    return file == null ? Reply.text(404, "The map has no such file.") : file;
  }

  private static @Nullable Reply read(String name) {
    Matcher match = FILE.matcher(name);
    if (!match.matches()) {
      return null;
    }
    try (InputStream in = MapPage.class.getResourceAsStream(name)) {
      return in == null
          ? null
          : new Reply(
              200,
              TYPES.get(match.group(1)) + "; charset=utf-8",
              new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the map's " + name, e);
    }
  }
}
