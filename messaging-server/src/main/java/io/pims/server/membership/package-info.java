/** How servers introduce themselves to each other before their channels connect. */
@NullMarked
package io.pims.server.membership;

import org.jspecify.annotations.NullMarked;
