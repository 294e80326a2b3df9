/** Follows a running cluster's interactions, as any JMS subscriber could. */
@NullMarked
package io.pims.cli.watch;

import org.jspecify.annotations.NullMarked;
