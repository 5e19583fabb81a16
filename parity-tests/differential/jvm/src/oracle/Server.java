package oracle;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ServerSocketFactory;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;

/** A MockWebServer that plays a scenario's script. */
final class Server {
  private final MockWebServer server = new MockWebServer();
  private final List<Socket> accepted = new CopyOnWriteArrayList<>();
  private final Script script;

  Server(Scenario.Server spec) throws IOException {
    script = new Script(spec.replies());
    server.setDispatcher(script);
    server.setServerSocketFactory(new WatchedSockets());
    server.setProtocolNegotiationEnabled(!spec.noAlpn());
    if (spec.protocols() != null) server.setProtocols(spec.protocols().stream().map(Values::protocol).toList());
    if (spec.bodyLimit() != null) server.setBodyLimit(spec.bodyLimit());
    if (spec.certificate() != null) {
      server.useHttps(Certificates.handshake(List.of("root"), spec.certificate()).build().sslSocketFactory());
    }
    if ("request".equals(spec.clientAuth())) server.requestClientAuth();
    if ("require".equals(spec.clientAuth())) server.requireClientAuth();
    server.start(InetAddress.getByName("localhost"), 0);
  }

  int port() {
    return server.getPort();
  }

  void await(String until, int count) throws Exception {
    Await.until(count + " " + until, () -> count <= (until.equals("requests")
        ? script.dispatched.get()
        : accepted.stream().filter(Socket::isClosed).count()));
  }

  List<String> close() throws Exception {
    var peers = script.finishPeers();
    server.close();
    var lines = new ArrayList<String>();
    for (RecordedRequest it; (it = server.takeRequest(0, MILLISECONDS)) != null; ) lines.add(show(it));
    lines.addAll(peers);
    return lines;
  }

  private static String show(RecordedRequest request) {
    var line = new StringBuilder(request.getConnectionIndex() + "." + request.getExchangeIndex());
    line.append(" " + request.getRequestLine() + " | " + request.getUrl() + Show.headers(request.getHeaders()));
    if (request.getChunkSizes() != null) line.append(" | chunks " + request.getChunkSizes());
    if (request.getBody() != null) line.append(" | body " + request.getBodySize() + " " + Show.bytes(request.getBody()));
    if (request.getHandshake() != null) {
      line.append(" | " + Show.handshake(request.getHandshake()) + " SNI " + request.getHandshakeServerNames());
    }
    if (request.getFailure() != null) line.append(" | failure " + Show.exception(request.getFailure()));
    return line.toString();
  }

  /** Remembers what it accepts, and turns off Nagle's algorithm, which would add 40 ms to most replies. */
  private final class WatchedSockets extends ServerSocketFactory {
    @Override public ServerSocket createServerSocket() throws IOException {
      return new ServerSocket() {
        @Override public Socket accept() throws IOException {
          var socket = super.accept();
          socket.setTcpNoDelay(true);
          accepted.add(socket);
          return socket;
        }
      };
    }

    @Override public ServerSocket createServerSocket(int port) {
      throw new UnsupportedOperationException();
    }

    @Override public ServerSocket createServerSocket(int port, int backlog) {
      throw new UnsupportedOperationException();
    }

    @Override public ServerSocket createServerSocket(int port, int backlog, InetAddress address) {
      throw new UnsupportedOperationException();
    }
  }
}
