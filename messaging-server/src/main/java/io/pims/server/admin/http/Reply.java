package io.pims.server.admin.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;

/** An HTTP answer. */
public record Reply(int status, String contentType, String body) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static Reply json(int status, Object value) {
    try {
      return new Reply(status, "application/json", JSON.writeValueAsString(value) + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
  }

  public static Reply text(int status, String text) {
    return new Reply(status, "text/plain; charset=utf-8", text + "\n");
  }
}
