/** What a server counts, in Prometheus form. */
@NullMarked
package io.pims.server.admin.metrics;

import org.jspecify.annotations.NullMarked;
