/** Who may do what: the tokens of clients, and the secret of the cluster. */
@NullMarked
package io.pims.server.access;

import org.jspecify.annotations.NullMarked;
