/** The values that describe an object, shared by the engine and the registry. */
@NullMarked
package io.pims.model;

import org.jspecify.annotations.NullMarked;
