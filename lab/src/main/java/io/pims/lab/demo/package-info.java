/** A generated crowd that walks through a cluster, checked against brute force. */
@NullMarked
package io.pims.lab.demo;

import org.jspecify.annotations.NullMarked;
