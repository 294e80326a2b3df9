/** The JSON form of commands and deliveries. Like {@link io.pims.wire}, not application API. */
@NullMarked
package io.pims.wire.json;

import org.jspecify.annotations.NullMarked;
