/** Port P+1: health, metrics and introductions. */
@NullMarked
package io.pims.server.http;

import org.jspecify.annotations.NullMarked;
