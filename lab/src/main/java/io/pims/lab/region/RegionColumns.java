package io.pims.lab.region;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.Row;
import io.pims.lab.table.TableReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where a file keeps each field. Columns may come in any order, and others are ignored. */
record RegionColumns(int region, int role, List<Integer> los, List<Integer> his) {
  private static final Pattern BOUND = Pattern.compile("(lo|hi)[ _]?\\d+");
  private static final String EXPECTED = "region,role,lo1,hi1,lo2,hi2,...";

  static RegionColumns find(TableReader table) {
    Row header =
        table
            .findHeader(RegionColumns::isHeader)
            .orElseThrow(
                () -> new WrongInputException(table.name() + ": needs the header " + EXPECTED));
    List<String> names = header.names();
    List<Integer> los = new ArrayList<>();
    List<Integer> his = new ArrayList<>();
    do {
      los.add(column(header, "lo" + (los.size() + 1)));
      his.add(column(header, "hi" + (his.size() + 1)));
    } while (names.contains("lo" + (los.size() + 1)) || names.contains("hi" + (his.size() + 1)));
    for (int column = 0; column < names.size(); column++) {
      // Ignoring a bound would silently report too many pairs.
      if (isBound(names.get(column)) && !los.contains(column) && !his.contains(column)) {
        throw header.fault(column, "must be numbered in sequence, as in " + EXPECTED);
      }
    }
    return new RegionColumns(column(header, "region"), column(header, "role"), los, his);
  }

  static boolean isBound(String heading) {
    return BOUND.matcher(heading).matches();
  }

  Stream<Integer> bounds() {
    return Stream.concat(los.stream(), his.stream());
  }

  int dimensions() {
    return los.size();
  }

  /** Two of the three names make a header, so that a missing third is reported by name. */
  private static boolean isHeader(Row row) {
    return Stream.of("region", "role", "lo1").filter(row.names()::contains).count() >= 2;
  }

  private static int column(Row header, String name) {
    List<String> names = header.names();
    if (!names.contains(name)) {
      throw header.fault("the header has no column " + name + "; it should be " + EXPECTED);
    }
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw header.fault(names.lastIndexOf(name), "must not repeat an earlier column");
    }
    return names.indexOf(name);
  }
}
