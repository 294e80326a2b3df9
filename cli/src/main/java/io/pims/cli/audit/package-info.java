/** Holds what clients were told against a script, with no code of the engine. */
@NullMarked
package io.pims.cli.audit;

import org.jspecify.annotations.NullMarked;
