package io.pims.lab.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.lab.failure.WrongInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableReaderTest {
  private static final String CLEAN = "id,x,y\nzoë,1.5,-2\nb,3,4.25\n";
  private static final List<String> ROWS = List.of("zoë 1.5 -2.0", "b 3.0 4.25");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "id,x,y\r\nzoë,1.5,-2\r\nb,3,4.25",
        "id,x,y\rzoë,1.5,-2\rb,3,4.25\r",
        "ID , X , Y\n zoë , 1.5 , −2\n\"b\",\"3\",425e-2,,\n",
        "sep=;\nid;x;y\nzoë;1,5;-2\n;;\nb;3;4,25\n",
        "id\tx\ty\nzoë\t1,5\t-2\n\t\t\nb\t3\t4,25\n",
        "```csv\nid,x,y\nzoë\0\0,１．５,-2\nb,3,4.25\n```\n\032",
        "id|x|y\nzoë|1.5|-2\nb|3|4.25\n",
        "  id   x \t y\n zoë 1.5  -2 \n\n\"b\"\t3 4.25\n",
        "id x y\nzoë 1,5 -2,0\nb 3,0 4,25\n",
        "id,x,y\nzoë,\"1,5\",-2\nb,3,\"4,25\"\n",
        "Walks, May\n\n# a \"note\nid,x,y\n  # more\nzoë,1.5,-2\n# b,9,9\nb,3,4.25\n\n",
        "id,x,y,note\nzoë,1.5,-2,\"a;b\n# c\"\nb,3,4.25,d;e\n"
      })
  void everySpellingGivesTheSameRows(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkGivesTheEncodingAlsoInsideGzip(Charset charset) throws IOException {
    byte[] marked = ("\ufeff" + CLEAN).getBytes(charset);
    assertThat(read(marked)).isEqualTo(ROWS);
    assertThat(read(gzip(marked))).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMark(Charset charset) throws IOException {
    assertThat(read(CLEAN.getBytes(charset))).isEqualTo(ROWS);
  }

  @Test
  void withoutAHeaderNoRowIsLost() throws IOException {
    assertThat(read("zoë 1.5 -2\nb 3 4.25".getBytes(UTF_8))).isEqualTo(ROWS);
    assertThat(read("a,1,2\n".repeat(500).getBytes(UTF_8))).hasSize(500);
  }

  @Test
  void faultsSayWhereTheyAre() {
    assertFault(
        "# c\n\nid,x,y\n\"a\nb\",1,NaN\n", "line 4, column 3 (y): must be a number, got \"NaN\"");
    assertFault("id,x,y\na,1\n", "line 2, column 3 (y): must be a number, got nothing");
    assertFault("id,x,y\na,1d,1\n", "must be a number, got \"1d\"");
    assertFault("id,x,y\na,1e999,1\n", "must be a finite number");
    assertFault("id,x,y\na,1,5,2,5\n", "line 2: has 5 cells but the header has 3");
    assertFault("id;x;y\na;1,5;2\nb;1.234;2\n", "line 3, column 2 (x): must use a decimal comma");
    assertFault("id,x,y\na,\"1,234\",2\n", "could mark decimals or thousands");
    assertFault("id;x;y\na;1.234;2\n", "line 2, column 2 (x): has a point that could mark");
    assertFault("id\tx\ty\na\t1,234\t2\nb\t1,234.5\t2\n", "must use a decimal comma as line 2");
    assertFault("id,x,y\na,1,2\n#7,1,2\n", "line 3 could be a comment or a row");
    assertFault("id,x,y\na,1,2\n\"b,1,2\n", "a quote is out of place");
    assertFault("PK\3\4\0\0", "not a text file");
  }

  @Test
  void anotherEncodingMattersOnlyInCellsThatAreUsed() throws IOException {
    assertThat(read("id,x,y,café\na,1,2,é\n".getBytes(ISO_8859_1))).containsExactly("a 1.0 2.0");
    assertThatThrownBy(() -> read(CLEAN.getBytes(ISO_8859_1)))
        .hasMessageContaining("line 2, column 1 (id): is in another encoding; name it");
  }

  @Test
  void unreadableFilesAreWrongInput() throws IOException {
    byte[] cut = Arrays.copyOf(gzip(CLEAN.getBytes(UTF_8)), 20);
    assertThatThrownBy(() -> read(cut)).isInstanceOf(WrongInputException.class);
    assertThatThrownBy(() -> TableReader.open(folder, TableFormat.DETECT))
        .isInstanceOf(WrongInputException.class);
    assertThatThrownBy(() -> TableReader.open(folder.resolve("gone"), TableFormat.DETECT))
        .hasMessageEndingWith("gone: no such file");
  }

  @Test
  void outputIsQuotedWhereNeeded() {
    StringWriter text = new StringWriter();
    CsvOutput.start(new PrintWriter(text), "a", "b").row("x,\"y\"", "-1.0");
    assertThat(text).hasToString("a,b\n\"x,\"\"y\"\"\",-1.0\n");
  }

  @ParameterizedTest
  @CsvSource({"windows-1252, zoë€", "windows-1251, Зоя", "Shift_JIS, 表ポ", "GBK, 行人"})
  void aNamedCodePageIsReadUnlessAMarkSaysOtherwise(String page, String id) throws IOException {
    String text = "id|x|y\n" + id + "|1|2\n";
    assertThat(
            read(
                text.getBytes(Charset.forName(page)), new TableFormat(Charset.forName(page), null)))
        .containsExactly(id + " 1.0 2.0");
    assertThat(
            read(("\ufeff" + text).getBytes(UTF_8), new TableFormat(Charset.forName(page), null)))
        .containsExactly(id + " 1.0 2.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
 1,234.5;2 | | 1234.5 2.0
 1.234,5;2,5 | | 1234.5 2.5
 1\u00a0234,5;-1'000'000 | | 1234.5 -1000000.0
 1.234;0.5 | | 1.234 0.5
 1,234;2 | | 1.234 2.0
 1.234;2,5 | COMMA | 1234.0 2.5
 1.234;2,500 | POINT | 1.234 2500.0
 """)
  void thousandsAreReadWhereTheMarkIsCertain(String cells, String mark, String numbers)
      throws IOException {
    TableFormat format =
        new TableFormat(
            null, mark == null ? null : DecimalMark.valueOf(mark.toUpperCase(Locale.ROOT)));
    assertThat(read(("id;x;y\na;" + cells).getBytes(UTF_8), format))
        .containsExactly("a " + numbers);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
 =1+1 | '=1+1
 @ann | '@ann
 -2+3 | '-2+3
 +cmd | '+cmd
 '=1 | ''=1
 -7 | -7
 +1.5e-3 | +1.5e-3
 a-b=c | a-b=c
 """)
  void aFormulaStaysTextAndNothingElseChanges(String cell, String written) {
    StringWriter text = new StringWriter();
    CsvOutput.start(new PrintWriter(text), "a", cell);
    assertThat(text).hasToString("a," + written + "\n");
  }

  private void assertFault(String text, String message) {
    assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
        .isInstanceOf(WrongInputException.class)
        .hasMessageContaining(message);
  }

  private List<String> read(byte[] bytes) throws IOException {
    return read(bytes, TableFormat.DETECT);
  }

  private List<String> read(byte[] bytes, TableFormat format) throws IOException {
    List<String> rows = new ArrayList<>();
    try (TableReader table = TableReader.open(Files.write(folder.resolve("file"), bytes), format)) {
      table.findHeader(row -> row.names().contains("id"));
      for (Row row = table.next(); row != null; row = table.next()) {
        rows.add(row.text(0) + " " + row.number(1) + " " + row.number(2));
      }
    }
    return rows;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
