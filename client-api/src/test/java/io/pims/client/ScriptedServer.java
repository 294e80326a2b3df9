package io.pims.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;

/** The server's end of a connection, played by the test. Lines are written with ' for ". */
final class ScriptedServer implements AutoCloseable {
  private final ServerSocket listening = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private Socket socket;
  private BufferedReader lines;
  private String hello;

  ScriptedServer() throws IOException {}

  String url() {
    return "json://127.0.0.1:" + listening.getLocalPort();
  }

  /** Connects a client, which is told that it owns "me" and "mine". */
  PimsClient welcome(ClientOptions options, Listener listener) throws IOException {
    CompletableFuture<PimsClient> client = accept(options, listener);
    sayWelcome();
    return client.join();
  }

  void sayWelcome() throws IOException {
    say("{'op':'welcome','version':1,'server':'s','resume':'r','objects':['me','mine']}");
  }

  CompletableFuture<PimsClient> accept(ClientOptions options, Listener listener)
      throws IOException {
    CompletableFuture<PimsClient> client =
        CompletableFuture.supplyAsync(() -> PimsClient.connect(url(), options, listener));
    acceptHello();
    return client;
  }

  /** Returns once the client's next connection has said hello. */
  void breakAndAcceptAgain() throws IOException {
    socket.close();
    acceptHello();
  }

  private void acceptHello() throws IOException {
    socket = listening.accept();
    lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    hello = hear();
  }

  String hello() {
    return hello;
  }

  String hear() throws IOException {
    return lines.readLine().replace('"', '\'');
  }

  boolean hearsTheEnd() throws IOException {
    return lines.readLine() == null;
  }

  void say(String line) throws IOException {
    socket.getOutputStream().write((line.replace('\'', '"') + "\n").getBytes(UTF_8));
  }

  /** Answers the next request with these fields and its req, and returns the request. */
  String answer(String fields) throws IOException {
    String request = hear();
    say("{" + fields + "," + request.replaceAll(".*('req':\\d+).*", "$1") + "}");
    return request;
  }

  /** Returns once the client has taken in all that was said. */
  void settle(PimsClient client) throws IOException {
    CompletableFuture<Void> synced = client.syncAsync();
    answer("'op':'ok'");
    synced.join();
  }

  @Override
  public void close() throws IOException {
    listening.close();
    if (socket != null) {
      socket.close();
    }
  }
}
