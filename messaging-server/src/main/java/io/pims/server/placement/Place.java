package io.pims.server.placement;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Another server on the same registry, so one that can take a client over.
 *
 * @param address its port P
 * @param engine what its engine calls itself
 */
public record Place(String name, InetSocketAddress address, long engine, @Nullable Region region) {}
