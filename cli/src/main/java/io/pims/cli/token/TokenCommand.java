package io.pims.cli.token;

import static java.util.Objects.requireNonNullElse;

import io.pims.cli.settings.DurationConverter;
import io.pims.cli.settings.SecretFlag;
import io.pims.cli.settings.SettingSource;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.access.Grant;
import io.pims.server.access.ObjectBounds;
import io.pims.server.access.Tokens;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims token}. */
@Command(
    name = "token",
    description = "Prints a token for a client. What is not bounded here is allowed.",
    footer = {
      "%nExample:",
      "  pims token --token-secret-file token.secret --radius 50 --objects 10",
      "  pims token --token-secret-file token.secret --observer --valid 8h"
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class TokenCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Option(
      names = "--token-secret-file",
      paramLabel = "FILE",
      description =
          "The servers' token secret. Default: PIMS_TOKEN_SECRET or PIMS_TOKEN_SECRET_FILE.")
  private @Nullable String secretFile;

  @Option(names = "--token-secret", hidden = true, parameterConsumer = SecretFlag.class)
  @SuppressWarnings("unused") // The flag only refuses.
  private @Nullable String refused;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Whose it is. Default: a random name.")
  private String subject = UUID.randomUUID().toString();

  @Option(
      names = "--valid",
      paramLabel = "TIME",
      converter = DurationConverter.class,
      description = "How long it lasts, such as 15m or 30d. Default: 1h.")
  private Duration valid = Duration.ofHours(1);

  @Option(
      names = "--world",
      paramLabel = "WORLD",
      description = "A world that it allows. May be repeated.")
  private @Nullable Set<String> worlds;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "A kind that it allows; an aura is presence. May be repeated.")
  private @Nullable Set<String> kinds;

  @Option(
      names = "--radius",
      paramLabel = "R",
      description =
          "The longest reach: an object's largest radius, its box and its margin together.")
  private double radius = ObjectBounds.NONE.radius();

  @Option(names = "--swept", description = "Allows swept objects in spite of --radius.")
  private boolean swept;

  @Option(
      names = "--objects",
      paramLabel = "N",
      description = "The most that its subject may have on a server. Default with --observer: 0.")
  private @Nullable Long objects;

  @Option(
      names = "--observer",
      description = "Allows the topics and the live map, which show everything.")
  private boolean observer;

  @Override
  public void run() {
    if (valid.toSeconds() < 1) {
      throw new WrongInputException("--valid must be 1s or more");
    }
    String secret =
        SettingSource.secretOf("token-secret", secretFile)
            .orElseThrow(
                () ->
                    new WrongInputException(
                        "give the secret with --token-secret-file or PIMS_TOKEN_SECRET"));
    try {
      long most = requireNonNullElse(objects, observer ? 0 : ObjectBounds.NONE.objects());
      ObjectBounds bounds = new ObjectBounds(worlds, kinds, radius, most, swept);
      Grant grant = new Grant(subject, Instant.now().plus(valid), bounds, observer);
      spec.commandLine().getOut().println(new Tokens(secret).issue(grant));
    } catch (IllegalArgumentException e) {
      throw new WrongInputException(String.valueOf(e.getMessage()));
    }
  }
}
