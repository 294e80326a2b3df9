/**
 * What clients and servers say to each other, whatever the encoding or transport.
 *
 * <p>Not application API: these types are public only so that the server and the client can share
 * them, and they change without notice. The protocols that they describe are what stays.
 */
@NullMarked
package io.pims.wire;

import org.jspecify.annotations.NullMarked;
