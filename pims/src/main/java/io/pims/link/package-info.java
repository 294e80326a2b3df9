/**
 * The messages between servers, and the ordered sessions that carry them. Internal to the engine,
 * not API.
 */
@NullMarked
package io.pims.link;

import org.jspecify.annotations.NullMarked;
