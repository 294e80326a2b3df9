/** Counts the interactions that a cluster missed in real time, using none of the engine's code. */
@NullMarked
package io.pims.lab.referee;

import org.jspecify.annotations.NullMarked;
