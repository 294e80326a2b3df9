/**
 * Deliveries on their way out. The engine's thread pulls what each client has room for into a
 * frame, and the egress threads encode and write it.
 */
@NullMarked
package io.pims.server.egress;

import org.jspecify.annotations.NullMarked;
