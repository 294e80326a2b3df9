/** Bezerra, Cecin and Geyer's comparison of relevance policies, on a virtual clock. */
@NullMarked
package io.pims.lab.experiment.relevance;

import org.jspecify.annotations.NullMarked;
