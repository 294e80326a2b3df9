package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDBC URL split into the part that may be shown and the settings, which hold its secrets. */
final class MySqlUrl {
  private static final Pattern FORM =
      Pattern.compile(
          "(?<scheme>jdbc:mysql(?:\\+srv)?:(?:[a-z]+:)?//)"
              + "(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?"
              + "(?<place>(?:(?:[\\w.-]+|\\[[\\w:.%]+])(?::\\d+)?,?)*+(?:/[^?=;@&]*)?)"
              + "(?:\\?(?<settings>.*))?");
  private static final Pattern SETTING = Pattern.compile("([^&=]+)=([^&]*)");

  private final String place;
  private final Map<String, String> settings;

  private MySqlUrl(String place, Map<String, String> settings) {
    this.place = place;
    this.settings = Map.copyOf(settings);
  }

  static MySqlUrl parse(String url) throws RegistryException {
    Matcher parts = FORM.matcher(url);
    if (!parts.matches()) {
      // There is no telling where a malformed URL keeps its password, so none of it is quoted.
      throw new RegistryException(
          "the database URL must look like jdbc:mysql://HOST:PORT/DATABASE?user=U&password=P,"
              + " also for MariaDB");
    }
    var settings = new HashMap<String, String>();
    for (String name : new String[] {"user", "password"}) {
      if (parts.group(name) != null) {
        settings.put(name, decode(name, parts.group(name)));
      }
    }
    if (parts.group("settings") != null) {
      Matcher setting = SETTING.matcher(parts.group("settings"));
      while (setting.find()) {
        settings.put(setting.group(1), decode(setting.group(1), setting.group(2)));
      }
    }
    return new MySqlUrl(parts.group("scheme") + parts.group("place"), settings);
  }

  Map<String, String> settings() {
    return settings;
  }

  String hidePasswords(String message) {
    String hidden = message.replaceAll("(?i)(password\\d?=)[^\\s']*", "$1***");
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      boolean secret = setting.getKey().toLowerCase(Locale.ROOT).matches(".*password\\d?");
      if (secret && !setting.getValue().isEmpty()) {
        hidden = hidden.replace(setting.getValue(), "***");
      }
    }
    return hidden;
  }

  /** The URL without its user and settings. */
  @Override
  public String toString() {
    return place;
  }

  private static String decode(String name, String value) throws RegistryException {
    try {
      return URLDecoder.decode(value, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new RegistryException(name + " in the database URL has a bare %; write it as %25");
    }
  }
}
