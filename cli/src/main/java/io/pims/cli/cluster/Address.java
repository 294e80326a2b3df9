package io.pims.cli.cluster;

import io.pims.server.net.HostAndPort;
import java.net.InetSocketAddress;
import java.net.URI;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's {@code HOST:PORT}, which names a server by its first port. */
public final class Address implements ITypeConverter<InetSocketAddress> {
  @Override
  public InetSocketAddress convert(String text) {
    try {
      return HostAndPort.parse(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  /** A page of the server's HTTP port. */
  public static URI http(InetSocketAddress server, String path) {
    return URI.create("http://" + HostAndPort.format(HostAndPort.above(server, 1)) + path);
  }
}
