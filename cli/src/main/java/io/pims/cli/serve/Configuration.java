package io.pims.cli.serve;

import io.pims.cli.settings.SettingSource;
import io.pims.cli.settings.SettingValue;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.DatabasePassword;
import io.pims.server.ServerSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import picocli.CommandLine;

/** A server's settings from flags, variables and a file, in that order. */
final class Configuration {
  private static final String FILE = "config";

  private final List<SettingSource> sources = new ArrayList<>();
  private final ServerSettings.Builder builder = ServerSettings.builder();
  private final Map<String, SettingValue> chosen = new LinkedHashMap<>();

  private Configuration(CommandLine.ParseResult flags, Map<String, String> environment) {
    Set<String> names = new HashSet<>();
    Setting.ALL.forEach(
        setting -> Collections.addAll(names, setting.name(), setting.flag().substring(2)));
    Set<String> withFile = new HashSet<>(names);
    withFile.add(FILE);
    sources.add(SettingSource.ofFlags(flags));
    sources.add(SettingSource.ofVariables(environment, withFile));
    first(source -> source.get(FILE))
        .ifPresent(path -> sources.add(SettingSource.ofFile(path, names)));
  }

  /** Throws {@link WrongInputException} naming a bad setting, and where it came from. */
  static ServerSettings read(CommandLine.ParseResult flags, Map<String, String> environment) {
    Configuration configuration = new Configuration(flags, environment);
    Setting.ALL.forEach(configuration::choose);
    configuration.refusePasswordInFlag();
    try {
      return configuration.builder.build();
    } catch (IllegalArgumentException e) {
      throw configuration.withOrigins(String.valueOf(e.getMessage()));
    }
  }

  private void choose(Setting setting) {
    if (setting.form() == Setting.Form.MAP) {
      for (int i = sources.size() - 1; i >= 0; i--) {
        sources.get(i).get(setting.name()).ifPresent(value -> apply(setting, value));
      }
    } else {
      boolean secret = setting.form() == Setting.Form.SECRET;
      first(source -> secret ? source.secret(setting.name()) : source.get(setting.name()))
          .ifPresent(value -> apply(setting, value));
    }
  }

  private Optional<SettingValue> first(Function<SettingSource, Optional<SettingValue>> lookUp) {
    return sources.stream().flatMap(source -> lookUp.apply(source).stream()).findFirst();
  }

  private void apply(Setting setting, SettingValue value) {
    try {
      if (value.value().isEmpty() && setting.form() != Setting.Form.LIST) {
        // Most often a variable that a script failed to set, which must not mean "no secret".
        throw new IllegalArgumentException("it is empty");
      }
      setting.apply().accept(builder, value.value());
      chosen.put(setting.name(), value);
    } catch (IllegalArgumentException | CommandLine.TypeConversionException e) {
      throw new WrongInputException(
          "bad %s from %s: %s".formatted(setting.name(), value.origin(), e.getMessage()));
    }
  }

  /**
   * Refuses a password in --db on a guarded server: with the registry's password, anyone can take
   * over a session.
   */
  private void refusePasswordInFlag() {
    boolean shown =
        sources.get(0).get("db").filter(db -> DatabasePassword.isIn(db.value())).isPresent();
    if (shown && chosen.containsKey("cluster-secret")) {
      throw new WrongInputException(
          "--db would show its password to everyone on this machine; use --db-password-file or PIMS_DB_PASSWORD");
    }
  }

  /** Adds to a message of the builder where each setting that it names came from. */
  private WrongInputException withOrigins(String message) {
    List<String> words = List.of(message.split("[^a-z-]+", -1));
    StringJoiner origins = new StringJoiner(", ", " (", ")").setEmptyValue("");
    chosen.forEach(
        (name, value) -> {
          if (words.contains(name)) {
            origins.add(name + " from " + value.origin());
          }
        });
    return new WrongInputException(message + origins);
  }
}
