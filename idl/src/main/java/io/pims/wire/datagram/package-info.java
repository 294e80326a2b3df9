/** Datagrams beside a stream of frames, alike for both ends: docs/udp.md describes them. */
@NullMarked
package io.pims.wire.datagram;

import org.jspecify.annotations.NullMarked;
