/** Real servers and clients inside this process, and the ways to reach a cluster. */
@NullMarked
package io.pims.lab.cluster;

import org.jspecify.annotations.NullMarked;
