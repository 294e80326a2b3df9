/** {@code pims replay}: plays a file of movement through a cluster and prints who met. */
@NullMarked
package io.pims.cli.replay;

import org.jspecify.annotations.NullMarked;
