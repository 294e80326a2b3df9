/** {@code pims demo}. */
@NullMarked
package io.pims.cli.demo;

import org.jspecify.annotations.NullMarked;
