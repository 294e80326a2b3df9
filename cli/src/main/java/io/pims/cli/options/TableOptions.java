package io.pims.cli.options;

import io.pims.lab.table.DecimalMark;
import io.pims.lab.table.TableFormat;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/**
 * The flags that settle what a file leaves open, for every command that reads a {@link
 * TableReader}.
 */
public final class TableOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
      description = "The file's code page, such as windows-1252, if it is not UTF-8 or UTF-16.")
  @Nullable Charset encoding;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma; the other then groups thousands. Default: from the file.")
  @Nullable DecimalMark decimalMark;

  public TableFormat format() {
    return new TableFormat(encoding, decimalMark);
  }

  static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException unknown) {
        throw new TypeConversionException(
            "expected a name such as windows-1252, windows-1251 or Shift_JIS, got '" + name + "'");
      }
    }
  }
}
