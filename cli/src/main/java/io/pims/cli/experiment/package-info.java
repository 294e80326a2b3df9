/** {@code pims experiment}: the papers' experiments, and the reports that they write. */
@NullMarked
package io.pims.cli.experiment;

import org.jspecify.annotations.NullMarked;
