/**
 * What each client is owed, and when. Nothing is pushed: a client's deliveries wait as bookkeeping
 * until its host has room for them. Internal to the engine, not API.
 */
@NullMarked
package io.pims.fanout;

import org.jspecify.annotations.NullMarked;
