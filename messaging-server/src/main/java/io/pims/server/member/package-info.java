/** How servers introduce themselves to each other before their channels connect. */
@NullMarked
package io.pims.server.member;

import org.jspecify.annotations.NullMarked;
