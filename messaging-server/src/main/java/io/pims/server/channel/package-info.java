/** What carries messages between servers: the admin channel and each server's local channel. */
@NullMarked
package io.pims.server.channel;

import org.jspecify.annotations.NullMarked;
