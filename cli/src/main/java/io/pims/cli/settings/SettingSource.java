package io.pims.cli.settings;

import io.pims.lab.failure.WrongInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The settings that one place gives, by their names, such as {@code allow-origin}. */
public final class SettingSource {
  private static final String PREFIX = "PIMS_";

  /** Variables that are not server settings: the launcher's, the logs' and the client commands'. */
  private static final Set<String> OTHER_VARIABLES =
      Set.of("PIMS_CLASSPATH", "PIMS_LIBRARY_LOG", "PIMS_LOG", "PIMS_TOKEN", "PIMS_TOKEN_FILE");

  private static final Pattern LINE = Pattern.compile("([a-z][a-z-]{0,23})\\s*=(.*)");

  private final Map<String, SettingValue> values = new HashMap<>();

  private SettingSource() {}

  /** A flag that is repeated gives its values with commas between. */
  public static SettingSource ofFlags(CommandLine.ParseResult parsed) {
    SettingSource source = new SettingSource();
    for (CommandLine.Model.OptionSpec flag : parsed.matchedOptionsSet()) {
      String value =
          flag.originalStringValues().isEmpty()
              ? "true"
              : String.join(",", flag.originalStringValues());
      source.values.put(
          flag.longestName().substring(2), new SettingValue(value, flag.longestName()));
    }
    return source;
  }

  public static SettingSource ofVariables(Map<String, String> environment, Set<String> names) {
    Map<String, String> namesByVariable =
        names.stream().collect(Collectors.toMap(SettingSource::variable, name -> name));
    SettingSource source = new SettingSource();
    new TreeMap<>(environment)
        .forEach(
            (variable, value) -> {
              String name = namesByVariable.get(variable);
              if (name != null) {
                source.values.put(name, new SettingValue(value, variable));
              } else if (variable.startsWith(PREFIX) && !OTHER_VARIABLES.contains(variable)) {
                throw unknown(variable);
              }
            });
    return source;
  }

  /**
   * Lines of {@code name = value}. Blank ones, and those that start with {@code #}, are skipped.
   */
  public static SettingSource ofFile(SettingValue path, Set<String> names) {
    SettingSource source = new SettingSource();
    List<String> lines = SmallFile.read(path).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        source.addLine(lines.get(i), path.value() + " line " + (i + 1), names);
      }
    }
    return source;
  }

  /** One secret, for a command with no other settings. {@code file} is its flag's value. */
  public static Optional<String> secretOf(String name, @Nullable String file) {
    if (file != null) {
      return Optional.of(SmallFile.secret(new SettingValue(file, "--" + name + "-file")));
    }
    Map<String, String> variables = new HashMap<>(System.getenv());
    variables.keySet().retainAll(Set.of(variable(name), variable(name + "-file")));
    return ofVariables(variables, Set.of(name, name + "-file"))
        .secret(name)
        .map(SettingValue::value);
  }

  static String variable(String name) {
    return PREFIX + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  public Optional<SettingValue> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** A secret is given itself, or as the path {@code name-file}. */
  public Optional<SettingValue> secret(String name) {
    Optional<SettingValue> file = get(name + "-file");
    if (file.isPresent() && values.containsKey(name)) {
      throw new WrongInputException(
          values.get(name) + " and " + file.get() + " both give " + name + "; keep one");
    }
    return file.map(path -> new SettingValue(SmallFile.secret(path), path.origin()))
        .or(() -> get(name));
  }

  private void addLine(String text, String origin, Set<String> names) {
    Matcher line = LINE.matcher(text);
    if (!line.matches()) {
      throw new WrongInputException(origin + " must look like name = value");
    } else if (!names.contains(line.group(1))) {
      throw unknown(line.group(1) + " (from " + origin + ")");
    }
    SettingValue earlier =
        values.put(line.group(1), new SettingValue(line.group(2).strip(), origin));
    if (earlier != null) {
      throw new WrongInputException(
          earlier + " and " + origin + " both give " + line.group(1) + "; keep one");
    }
  }

  private static WrongInputException unknown(String what) {
    return new WrongInputException(what + " is not a setting; see pims serve --help");
  }
}
