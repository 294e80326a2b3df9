/** The channel on JacORB's Notification Service, which each server embeds. */
@NullMarked
package io.pims.server.channel.corba;

import org.jspecify.annotations.NullMarked;
