package io.pims.server.membership;

import java.util.List;

/** The servers that one knows of, as JSON. Each is its port P, as {@code host:port}. */
public record Roster(int version, String self, List<String> others) {
  public static final int VERSION = 1;
}
