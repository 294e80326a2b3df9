/** The Java client. Start at {@link io.pims.client.PimsClient}. */
@NullMarked
package io.pims.client;

import org.jspecify.annotations.NullMarked;
