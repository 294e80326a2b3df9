/**
 * TLS as servers and clients both use it: PEM files, engines that verify host names, and a channel
 * around an engine.
 */
@NullMarked
package io.pims.transport.tls;

import org.jspecify.annotations.NullMarked;
