package io.pims.cli.registry;

import static java.util.Objects.requireNonNull;

import io.pims.cli.settings.SecretFlag;
import io.pims.cli.settings.SettingSource;
import io.pims.lab.failure.WrongInputException;
import io.pims.registry.Registry;
import io.pims.registry.RegistryException;
import io.pims.registry.RegistrySnapshot;
import io.pims.server.DatabasePassword;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Names one server's registry, with the flags of {@code pims serve}. */
final class RegistryOptions {
  @Option(names = "--data", paramLabel = "DIR", description = "The data folder of an embedded one.")
  private @Nullable Path data;

  @Option(names = "--db", paramLabel = "JDBC_URL", description = "A shared one. Needs --name.")
  private @Nullable String db;

  @Option(names = "--name", paramLabel = "NAME", description = "The server, in a shared one.")
  private @Nullable String name;

  @Option(
      names = "--db-password-file",
      paramLabel = "FILE",
      description = "Holds the password for --db. Default: PIMS_DB_PASSWORD.")
  private @Nullable String passwordFile;

  @Option(names = "--db-password", hidden = true, parameterConsumer = SecretFlag.class)
  @SuppressWarnings("unused") // The flag only refuses.
  private @Nullable String refused;

  RegistrySnapshot read() throws RegistryException {
    return isEmbedded()
        ? RegistrySnapshot.ofEmbedded(requireNonNull(data))
        : RegistrySnapshot.ofShared(url(), requireNonNull(name));
  }

  Registry open() throws RegistryException {
    return isEmbedded()
        ? Registry.openEmbedded(requireNonNull(data))
        : Registry.openShared(url(), requireNonNull(name));
  }

  private boolean isEmbedded() {
    if (data != null ? db != null || name != null : db == null || name == null || name.isEmpty()) {
      throw new WrongInputException("give either --data, or --db with --name");
    }
    return data != null;
  }

  private String url() {
    try {
      return SettingSource.secretOf("db-password", passwordFile)
          .map(password -> DatabasePassword.addTo(db, password))
          .orElse(requireNonNull(db));
    } catch (IllegalArgumentException e) {
      throw new WrongInputException(String.valueOf(e.getMessage()));
    }
  }
}
