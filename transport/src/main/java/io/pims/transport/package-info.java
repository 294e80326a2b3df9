/** What servers and clients share below the wire formats. */
@NullMarked
package io.pims.transport;

import org.jspecify.annotations.NullMarked;
