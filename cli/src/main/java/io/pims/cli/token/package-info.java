/** The command that makes tokens for clients. */
@NullMarked
package io.pims.cli.token;

import org.jspecify.annotations.NullMarked;
