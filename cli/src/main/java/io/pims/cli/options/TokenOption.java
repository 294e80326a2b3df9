package io.pims.cli.options;

import io.pims.cli.settings.SecretFlag;
import io.pims.cli.settings.SettingSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The token of a command that is a client of a running cluster. */
public final class TokenOption {
  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds a token, for servers that ask for one. Default: PIMS_TOKEN.")
  private @Nullable String file;

  @Option(names = "--token", hidden = true, parameterConsumer = SecretFlag.class)
  @SuppressWarnings("unused") // The flag only refuses.
  private @Nullable String refused;

  public Optional<String> token() {
    return SettingSource.secretOf("token", file);
  }
}
