/** JacORB hardened for untrusted callers: bounded messages, known operations, no endless wait. */
@NullMarked
package io.pims.transport.iiop;

import org.jspecify.annotations.NullMarked;
