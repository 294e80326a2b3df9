/**
 * Bezerra, Cecin and Geyer's comparison of relevance policies, on the engine and a virtual clock.
 */
@NullMarked
package io.pims.cli.experiment.relevance;

import org.jspecify.annotations.NullMarked;
