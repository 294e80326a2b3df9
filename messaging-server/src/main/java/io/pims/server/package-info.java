/** One messaging server: its settings and its wiring. Nothing here or below is API. */
@NullMarked
package io.pims.server;

import org.jspecify.annotations.NullMarked;
