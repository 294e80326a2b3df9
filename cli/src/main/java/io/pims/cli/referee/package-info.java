/** Counts the interactions that a cluster missed in real time, with none of the engine's code. */
@NullMarked
package io.pims.cli.referee;

import org.jspecify.annotations.NullMarked;
