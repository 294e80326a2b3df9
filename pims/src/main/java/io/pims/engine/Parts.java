package io.pims.engine;

import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import java.util.function.BiFunction;

/** The pieces of an engine that every link works on. */
record Parts(
    Timing timing,
    Bodies bodies,
    Owners owners,
    Views views,
    Handovers handovers,
    Counters counters,
    BiFunction<Timing, PeerClock, Predictor> predictors) {}
