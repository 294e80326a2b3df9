/**
 * Keeps each object with one owner, by epochs, and moves it between servers without losing or
 * doubling an event. Internal to the engine, not API.
 */
@NullMarked
package io.pims.ownership;

import org.jspecify.annotations.NullMarked;
