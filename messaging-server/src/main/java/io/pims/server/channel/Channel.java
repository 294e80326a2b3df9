package io.pims.server.channel;

import java.net.InetSocketAddress;

/**
 * A quick, bounded, best-effort carrier of opaque messages between servers.
 *
 * <p>There are three lanes: admin, APUM and PUM. What one server sends another on one lane arrives
 * in order and at most once; lanes may overtake each other. Any message may be lost, above all
 * while two servers are finding each other. The local lanes to a server open shortly after it has
 * heard this one on admin, and stay open while it keeps hearing it.
 *
 * <p>Any thread may call any method, and only {@link #close} blocks. A message must not be changed
 * once it is sent.
 */
public interface Channel extends AutoCloseable {
  /** Sends to all other servers. */
  void sendAdmin(byte[] message);

  /** Sends on the APUM lane of this server's local channel, to server {@code to} alone. */
  void sendApum(long to, byte[] message);

  /** Sends on the PUM lane of this server's local channel, to server {@code to} alone. */
  void sendPum(long to, byte[] message);

  /**
   * Keeps trying to reach the server whose port P this is, running yet or not. Idempotent. Two
   * servers must each add the other.
   */
  void addMember(InetSocketAddress basePort);

  /** How many messages this end has given up on. Those lost in flight are not known to it. */
  long dropped();

  /** Sends what waits, for a moment at most, then frees the port and threads. Idempotent. */
  @Override
  void close();
}
