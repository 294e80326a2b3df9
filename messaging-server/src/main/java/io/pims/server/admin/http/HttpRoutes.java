package io.pims.server.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.Counter;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.pims.server.admin.metrics.Metrics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up each connection to port P+1. Handlers run on Netty's threads and must not block. */
public final class HttpRoutes implements Consumer<SocketChannel> {
  private static final Logger LOG = LoggerFactory.getLogger(HttpRoutes.class);
  private static final int MOST_BODY_BYTES = 64 * 1024;
  private static final int IDLE_SECONDS = 120;

  /** Returns null if it has taken the connection over. */
  private interface Handler {
    @Nullable Reply answer(ChannelHandlerContext router, FullHttpRequest request);
  }

  private record Route(HttpMethod method, Handler handler) {}

  private final Map<String, Route> routes = new TreeMap<>();

  private final Origins origins;
  private final Counter foreign;

  public HttpRoutes(Origins origins, Metrics metrics) {
    this.origins = origins;
    foreign = metrics.counter("origins.refused", "WebSockets refused for their page's origin");
  }

  public HttpRoutes webSocket(String path, WebSocketService service) {
    routes.put(
        path, new Route(HttpMethod.GET, new WebSocketUpgrade(service, origins, foreign)::attempt));
    return this;
  }

  public HttpRoutes get(String path, Supplier<Reply> handler) {
    routes.put(path, new Route(HttpMethod.GET, (router, request) -> handler.get()));
    return this;
  }

  /**
   * Serves every path below {@code folder} that has no route of its own; the handler gets the rest
   * of it.
   */
  public HttpRoutes folder(String folder, Function<String, Reply> handler) {
    Handler withName =
        (router, request) -> handler.apply(pathOf(request).substring(folder.length()));
    routes.put(folder + "*", new Route(HttpMethod.GET, withName));
    return this;
  }

  public HttpRoutes post(String path, Function<String, Reply> handler) {
    Handler withBody = (router, request) -> handler.apply(request.content().toString(UTF_8));
    routes.put(path, new Route(HttpMethod.POST, withBody));
    return this;
  }

  @Override
  public void accept(SocketChannel channel) {
    channel
        .pipeline()
        .addLast(
            new ReadTimeoutHandler(IDLE_SECONDS),
            new HttpServerCodec(),
            new HttpServerKeepAliveHandler(),
            new HttpObjectAggregator(MOST_BODY_BYTES),
            new Router());
  }

  private @Nullable Reply answer(ChannelHandlerContext router, FullHttpRequest request) {
    if (!request.decoderResult().isSuccess()) {
      return Reply.text(400, "This port speaks HTTP. Clients connect to the one below it.");
    }
    String path = pathOf(request);
    Route route =
        routes.getOrDefault(path, routes.get(path.substring(0, path.indexOf('/', 1) + 1) + "*"));
    HttpMethod method =
        request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
    if (route == null) {
      return Reply.text(404, "Not found. Try /, /health or /metrics.");
    } else if (!route.method().equals(method)) {
      return Reply.text(405, "This path takes " + route.method() + ".");
    } else if (method.equals(HttpMethod.POST)
        && request.headers().contains(HttpHeaderNames.ORIGIN)) {
      // Any web page can make its visitor's browser post to a loopback port.
      return Reply.text(403, "Web pages may not post here.");
    }
    return route.handler().answer(router, request);
  }

  private static String pathOf(FullHttpRequest request) {
    return new QueryStringDecoder(request.uri()).rawPath();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
  private final class Router extends SimpleChannelInboundHandler<FullHttpRequest> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
      Reply reply = answer(context, request);
      if (reply == null) {
        return;
      }
      ByteBuf body = Unpooled.wrappedBuffer(reply.body().getBytes(UTF_8));
      FullHttpResponse response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(reply.status()), body);
      response
          .headers()
          .set(HttpHeaderNames.CONTENT_TYPE, reply.contentType())
          .setInt(HttpHeaderNames.CONTENT_LENGTH, body.readableBytes());
      // A client that asks without reading would otherwise pile answers up here.
      boolean last = !request.decoderResult().isSuccess() || !context.channel().isWritable();
      context
          .writeAndFlush(response)
          .addListener(last ? ChannelFutureListener.CLOSE : ChannelFutureListener.CLOSE_ON_FAILURE);
      if (last) {
        context.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      LOG.debug("Closing an HTTP connection", cause);
      context.close();
    }
  }
}
