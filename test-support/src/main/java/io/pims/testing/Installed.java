package io.pims.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Finds the programs that optional tests need. */
public final class Installed {
  private Installed() {}

  /** Skips the calling test, naming the package, if the program is not on the PATH. */
  public static Path program(String name, String debianPackage) {
    // Debian puts daemons in /usr/sbin, which is not on an ordinary user's PATH.
    String path = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(path)
        .map(directory -> Path.of(directory, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> abort(name + " is not installed (Debian package " + debianPackage + ")"));
  }
}
