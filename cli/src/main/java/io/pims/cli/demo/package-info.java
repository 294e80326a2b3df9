/** {@code pims demo}: generated movement through a cluster, checked against brute force. */
@NullMarked
package io.pims.cli.demo;

import org.jspecify.annotations.NullMarked;
