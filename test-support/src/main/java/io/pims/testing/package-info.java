/** Fixtures that the tests of several modules share. */
@NullMarked
package io.pims.testing;

import org.jspecify.annotations.NullMarked;
