package io.pims.engine;

import io.pims.predict.Forecast;

/** Ties a body to the peer that owns it. */
record Ghost(Inbound from, int handle, Forecast forecast) {}
