/** Port P+2: clients that speak {@code pims.idl}. */
@NullMarked
package io.pims.server.gateway.corba;

import org.jspecify.annotations.NullMarked;
