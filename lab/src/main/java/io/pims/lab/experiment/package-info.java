/** The result files that the papers' experiments write. */
@NullMarked
package io.pims.lab.experiment;

import org.jspecify.annotations.NullMarked;
