/** The load generator: real connections that play a script on schedule. */
@NullMarked
package io.pims.cli.load;

import org.jspecify.annotations.NullMarked;
