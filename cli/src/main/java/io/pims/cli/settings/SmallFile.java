package io.pims.cli.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.lab.failure.WrongInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a file of settings, or one that holds a secret. */
final class SmallFile {
  private static final int MAX_BYTES = 1 << 20;

  private SmallFile() {}

  /** The text without the blanks at its ends, such as the last line break. */
  static String secret(SettingValue path) {
    return read(path).strip();
  }

  static String read(SettingValue path) {
    String why;
    try (InputStream in = Files.newInputStream(Path.of(path.value()))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length <= MAX_BYTES) {
        return UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes))
            .toString()
            .replaceFirst("^\uFEFF", "");
      }
      why = "is larger than 1 MiB";
    } catch (NoSuchFileException | InvalidPathException e) {
      why = "does not exist";
    } catch (AccessDeniedException e) {
      why = "may not be read";
    } catch (CharacterCodingException e) {
      why = "is not UTF-8 text";
    } catch (IOException e) {
      why = "cannot be read";
    }
    // Leave the path out: it may be the secret itself, given by mistake.
    throw new WrongInputException("the file named by " + path.origin() + " " + why);
  }
}
