/** Real servers and clients inside this process, for the commands that bring their own. */
@NullMarked
package io.pims.cli.cluster;

import org.jspecify.annotations.NullMarked;
