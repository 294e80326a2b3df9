/**
 * An engine's links to its peers: what it tells each of them and when, and what it hears. Internal
 * to the engine, not API.
 */
@NullMarked
package io.pims.replication;

import org.jspecify.annotations.NullMarked;
