package io.pims.transport.iiop;

import org.jacorb.config.Configuration;
import org.jacorb.orb.AbstractBufferManager;
import org.jacorb.orb.BufferManagerFactory;
import org.jacorb.orb.IBufferManager;

/**
 * Gives each message an array of its own. JacORB checks a length against the array and not the
 * message, so with its pooled arrays a false length would read what was sent to someone else.
 */
public final class UnpooledBuffers extends AbstractBufferManager implements BufferManagerFactory {
  /**
   * JacORB skips the check of a sequence's length when no byte follows it. Lengths are aligned, so
   * in an array of odd size one always does.
   */
  @Override
  public byte[] getBuffer(int size) {
    return new byte[size | 1];
  }

  @Override
  public byte[] getExpandedBuffer(int size) {
    return getBuffer(Math.max(size, 2 * size));
  }

  @Override
  public IBufferManager newSingletonBufferManager(Configuration configuration) {
    return this;
  }

  @Override
  public IBufferManager newBufferManager(IBufferManager parent, Configuration configuration) {
    return this;
  }
}
