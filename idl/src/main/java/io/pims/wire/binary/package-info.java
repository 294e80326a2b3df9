/** The binary protocol's frames, as docs/binary-protocol.md gives them to the byte. */
@NullMarked
package io.pims.wire.binary;

import org.jspecify.annotations.NullMarked;
