/** Where clients' commands wait, and the fair order in which the engine's thread takes them. */
@NullMarked
package io.pims.server.ingress;

import org.jspecify.annotations.NullMarked;
