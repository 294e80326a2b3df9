/** Shows a running cluster as a table, from what its servers say over HTTP. */
@NullMarked
package io.pims.cli.status;

import org.jspecify.annotations.NullMarked;
