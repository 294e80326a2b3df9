/** The wire model in the types of {@code pims.idl}, and back. */
@NullMarked
package io.pims.wire.corba;

import org.jspecify.annotations.NullMarked;
