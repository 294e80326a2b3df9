/** Morgan, Lu and Storey's experiment: throughput and losses as servers and clients are added. */
@NullMarked
package io.pims.lab.experiment.scale;

import org.jspecify.annotations.NullMarked;
