/**
 * The live map: its page, and the feed from which the page gets this server's part of the picture.
 */
@NullMarked
package io.pims.server.admin.map;

import org.jspecify.annotations.NullMarked;
