/** Plays a trace through a cluster and records which objects met. */
@NullMarked
package io.pims.lab.replay;

import org.jspecify.annotations.NullMarked;
