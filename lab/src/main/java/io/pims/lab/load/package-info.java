/** The load generator: real connections that send a movement script on schedule. */
@NullMarked
package io.pims.lab.load;

import org.jspecify.annotations.NullMarked;
