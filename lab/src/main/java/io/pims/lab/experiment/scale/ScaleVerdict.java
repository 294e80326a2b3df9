package io.pims.lab.experiment.scale;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Sums up the runs in words: for each size of cluster, the loads that it held and did not. */
final class ScaleVerdict {
  private enum Finding {
    HELD("held %s clients"),
    FAILED("did not hold %s clients"),
    UNKNOWN("could not be judged at %s clients, as the generator fell behind");

    private final String words;

    Finding(String words) {
      this.words = words;
    }
  }

  private final Map<Integer, Map<Finding, List<String>>> byServers = new TreeMap<>();

  void add(int servers, int clients, boolean holds, boolean generatorFellBehind) {
    Finding judged = holds ? Finding.HELD : Finding.FAILED;
    byServers
        .computeIfAbsent(servers, unused -> new TreeMap<>())
        .computeIfAbsent(
            generatorFellBehind ? Finding.UNKNOWN : judged, unused -> new ArrayList<>())
        .add(String.format(Locale.ROOT, "%,d", clients));
  }

  String text() {
    return byServers.entrySet().stream()
        .map(size -> sentence(size.getKey(), size.getValue()))
        .collect(joining(" "));
  }

  private static String sentence(int servers, Map<Finding, List<String>> findings) {
    return findings.entrySet().stream()
        .map(loads -> loads.getKey().words.replace("%s", String.join(" and ", loads.getValue())))
        .collect(joining("; ", servers + (servers == 1 ? " server " : " servers "), "."));
  }
}
