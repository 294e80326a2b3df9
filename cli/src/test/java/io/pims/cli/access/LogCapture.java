package io.pims.cli.access;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.LoggerFactory;

/** Takes all that the product and its broker log at the debug level, until it is closed. */
final class LogCapture extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  private final Map<Logger, Level> levels = new HashMap<>();
  private final Queue<String> lines = new ConcurrentLinkedQueue<>();

  LogCapture() {
    start();
    for (String name : List.of("io.pims", "org.apache.activemq")) {
      Logger logger = (Logger) LoggerFactory.getLogger(name);
      levels.put(logger, logger.getLevel());
      logger.setAdditive(false);
      logger.addAppender(this);
      logger.setLevel(Level.DEBUG);
    }
  }

  String text() {
    return String.join("\n", lines);
  }

  @Override
  protected void append(ILoggingEvent event) {
    lines.add(event.getFormattedMessage() + ThrowableProxyUtil.asString(event.getThrowableProxy()));
  }

  @Override
  public void close() {
    levels.forEach(
        (logger, level) -> {
          logger.setLevel(level);
          logger.detachAppender(this);
          logger.setAdditive(true);
        });
  }
}
