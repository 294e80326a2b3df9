package io.pims.server.membership;

import java.util.List;

/**
 * The members that a server knows of, as JSON. Each is given by its port P, as {@code host:port}.
 */
public record Roster(int version, String self, List<String> others) {
  public static final int VERSION = 1;
}
