/** The one thread that runs the engine, and the way in for other threads. */
@NullMarked
package io.pims.server.loop;

import org.jspecify.annotations.NullMarked;
