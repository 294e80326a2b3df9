package io.pims.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A database server on a free loopback port, with a temporary data folder: the MySQL that the
 * variable {@code MYSQLD} names, or else the installed MariaDB.
 */
public final class DatabaseServer implements AutoCloseable {
  /** The password in every URL that {@link #newDatabaseUrl} gives. */
  public static final String PASSWORD = "only-for-tests";

  private static final @Nullable String MYSQLD = System.getenv("MYSQLD");

  private final Path daemon =
      MYSQLD == null ? Installed.program("mariadbd", "mariadb-server") : Path.of(MYSQLD);
  private final int port = FreePorts.block(1);
  private final Path folder = Files.createTempDirectory("pims-database");
  private final Path log = folder.resolve("log");
  private final Path accounts = folder.resolve("accounts.sql");
  private final Thread killOnExit = new Thread(this::kill, "database-kill");
  private volatile Process process;
  private int databases;

  private DatabaseServer() throws IOException {
    Files.writeString(
        accounts,
        "CREATE USER IF NOT EXISTS 'pims'@'127.0.0.1' IDENTIFIED BY '%s';%nGRANT ALL ON *.* TO 'pims'@'127.0.0.1';%n"
            .formatted(PASSWORD));
    process =
        MYSQLD == null
            ? launch(
                Installed.program("mariadb-install-db", "mariadb-server"),
                "--skip-test-db",
                "--auth-root-authentication-method=normal")
            : launch(daemon, "--initialize-insecure");
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("making a database failed:\n" + Files.readString(log));
    }
  }

  /** Returns once the server takes connections. Skips the calling test if it is not installed. */
  public static DatabaseServer start() {
    try {
      var server = new DatabaseServer();
      Runtime.getRuntime().addShutdownHook(server.killOnExit);
      server.restart();
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A Connector/J URL, with user and password, of a database that is still empty. */
  public synchronized String newDatabaseUrl() {
    return "jdbc:mysql://127.0.0.1:%d/pims%d?createDatabaseIfNotExist=true&user=pims&password=%s"
        .formatted(port, ++databases, PASSWORD);
  }

  /** Ends the server as {@code kill -9} does. Its data stays. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Makes it hang, with its connections open, or go on. */
  public void setPaused(boolean paused) throws IOException {
    ChildJvm.signal(process, paused ? "STOP" : "CONT");
  }

  /** Kills the server if it runs, and starts it on the same port and data. */
  public void restart() throws IOException {
    kill();
    process =
        launch(
            daemon,
            "--bind-address=127.0.0.1",
            "--port=" + port,
            "--socket=" + folder.resolve("socket"),
            "--init-file=" + accounts);
    await(daemon + " to start")
        .atMost(Duration.ofMinutes(1))
        .until(() -> !process.isAlive() || Files.readString(log).contains("ready for connections"));
    if (!process.isAlive()) {
      throw new IOException(daemon + " failed:\n" + Files.readString(log));
    }
  }

  @Override
  public void close() throws IOException {
    kill();
    Runtime.getRuntime().removeShutdownHook(killOnExit);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private Process launch(Path program, String... options) throws IOException {
    var command = new ArrayList<>(List.of(program.toString(), "--no-defaults"));
    command.add("--datadir=" + folder.resolve("data"));
    command.add("--skip-name-resolve");
    command.addAll(
        MYSQLD == null
            ? List.of("--innodb-log-file-size=16M")
            : List.of("--innodb-redo-log-capacity=16M", "--loose-mysqlx=OFF"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--user=root");
    }
    command.addAll(List.of(options));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
  }
}
