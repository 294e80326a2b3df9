/** The engine by handles, as a server drives it. {@link io.pims.engine} adapts it. Not API. */
@NullMarked
package io.pims.engine.tick;

import org.jspecify.annotations.NullMarked;
