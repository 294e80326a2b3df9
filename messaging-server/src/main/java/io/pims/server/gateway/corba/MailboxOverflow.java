package io.pims.server.gateway.corba;

import java.util.concurrent.atomic.AtomicLong;

/** What all mailboxes together hold beyond their room, so that answers can get through. */
final class MailboxOverflow {
  private final long mostBytes;
  private final AtomicLong bytes = new AtomicLong();

  MailboxOverflow(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  boolean isOpen() {
    return bytes.get() < mostBytes;
  }

  void change(long by) {
    if (by != 0) {
      bytes.addAndGet(by);
    }
  }
}
