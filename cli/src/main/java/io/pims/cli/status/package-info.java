/** {@code pims status}: a running cluster as a table. */
@NullMarked
package io.pims.cli.status;

import org.jspecify.annotations.NullMarked;
