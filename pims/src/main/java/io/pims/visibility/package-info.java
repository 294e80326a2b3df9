/**
 * Who sees whom: the one rule, margins, swept paths and events. Its output is a tick's enters,
 * leaves and events. Internal to the engine, not API.
 */
@NullMarked
package io.pims.visibility;

import org.jspecify.annotations.NullMarked;
