/** The durable record of clients and their objects, in an H2 file or a shared MySQL database. */
@NullMarked
package io.pims.registry;

import org.jspecify.annotations.NullMarked;
