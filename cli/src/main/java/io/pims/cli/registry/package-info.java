/** {@code pims registry}: checks, salvages, backs up and restores a server's registry. */
@NullMarked
package io.pims.cli.registry;

import org.jspecify.annotations.NullMarked;
