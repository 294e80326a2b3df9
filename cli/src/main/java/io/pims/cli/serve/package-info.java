/** {@code pims serve}. */
@NullMarked
package io.pims.cli.serve;

import org.jspecify.annotations.NullMarked;
