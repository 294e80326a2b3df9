/**
 * Every known object, local or remote, in arrays by handle, and what has happened to them since the
 * last tick. Internal to the engine, not API.
 */
@NullMarked
package io.pims.store;

import org.jspecify.annotations.NullMarked;
