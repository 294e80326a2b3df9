/** Port P+1: its routes, its WebSockets, and the web pages that may use them. */
@NullMarked
package io.pims.server.admin.http;

import org.jspecify.annotations.NullMarked;
