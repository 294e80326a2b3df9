package io.pims.lab.table;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the user says of a file. A null is worked out from the file itself. */
public record TableFormat(@Nullable Charset encoding, @Nullable DecimalMark decimalMark) {
  public static final TableFormat DETECT = new TableFormat(null, null);
}
