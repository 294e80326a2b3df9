/** {@code pims replay}. */
@NullMarked
package io.pims.cli.replay;

import org.jspecify.annotations.NullMarked;
