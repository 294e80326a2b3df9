/** Checks the clients' views against a movement script, using none of the engine's code. */
@NullMarked
package io.pims.lab.audit;

import org.jspecify.annotations.NullMarked;
