package oracle;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static oracle.Scenario.orEmpty;

import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import mockwebserver3.MockResponse;
import mockwebserver3.PushPromise;
import mockwebserver3.QueueDispatcher;
import mockwebserver3.RecordedRequest;
import mockwebserver3.SocketEffect;
import okhttp3.Headers;
import okio.Buffer;
import okio.ByteString;

/** A server's replies, as MockResponses. A request beyond the last gets a 599. */
final class Script extends QueueDispatcher {
  final AtomicInteger dispatched = new AtomicInteger();
  private final List<Peer> peers = new ArrayList<>();

  Script(List<Scenario.Reply> replies) {
    for (var reply : replies) enqueue(build(reply));
    setFailFast(new MockResponse.Builder().code(599).build());
  }

  /** Fills in {@code {accept}}, so that a plain reply can accept a WebSocket and go on to send raw frames. */
  @Override public MockResponse dispatch(RecordedRequest request) throws InterruptedException {
    var response = super.dispatch(request);
    dispatched.incrementAndGet();
    if (!"{accept}".equals(response.getHeaders().get("Sec-WebSocket-Accept"))) return response;
    var key = request.getHeaders().get("Sec-WebSocket-Key") + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    return response.newBuilder().setHeader("Sec-WebSocket-Accept", ByteString.encodeUtf8(key).sha1().base64()).build();
  }

  List<String> finishPeers() throws Exception {
    var lines = new ArrayList<String>();
    for (var peer : peers) lines.addAll(peer.finish());
    return lines;
  }

  private MockResponse build(Scenario.Reply reply) {
    var builder = new MockResponse.Builder();
    if (reply.code() != null) builder.code(reply.code());
    if (reply.status() != null) builder.status(reply.status());
    if (reply.body() != null) {
      var body = new Buffer().write(Values.bytes(reply.body()));
      if (reply.chunkSize() != null) builder.chunkedBody(body, reply.chunkSize());
      else builder.body(body);
    }
    if (reply.unframed()) builder.removeHeader("Content-Length");
    if (reply.webSocket() != null) {
      var peer = new Peer(reply.webSocket());
      peers.add(peer);
      builder.webSocketUpgrade(peer);
    }
    if (reply.inTunnel()) builder.inTunnel();
    Values.eachHeader(reply.headers(), builder::addHeaderLenient);

    var trailers = new Headers.Builder();
    Values.eachHeader(reply.trailers(), trailers::add);
    builder.trailers(trailers.build());
    for (var it : orEmpty(reply.informational())) builder.addInformationalResponse(build(it));
    for (var it : orEmpty(reply.push())) builder.addPush(new PushPromise("GET", it.path(), Headers.of(), build(it.reply())));

    builder.onRequestStart(effect(reply.onRequestStart()))
        .onResponseStart(effect(reply.onResponseStart()))
        .onResponseBody(effect(reply.onResponseBody()))
        .onResponseEnd(effect(reply.onResponseEnd()))
        .headersDelay(reply.headersDelay(), MILLISECONDS)
        .bodyDelay(reply.bodyDelay(), MILLISECONDS);
    if (reply.failHandshake()) builder.failHandshake();
    if (reply.doNotReadRequestBody()) builder.doNotReadRequestBody();
    if (reply.throttle() != null) builder.throttleBody(reply.throttle(), 1, MILLISECONDS);
    return builder.build();
  }

  private static SocketEffect effect(JsonPrimitive effect) {
    if (effect == null) return null;
    return switch (effect.getAsString()) {
      case "close" -> new SocketEffect.CloseSocket(true, false, false);
      case "shutdownOutput" -> new SocketEffect.CloseSocket(false, false, true);
      case "shutdownConnection" -> SocketEffect.ShutdownConnection.INSTANCE;
      case "stall" -> SocketEffect.Stall.INSTANCE;
      default -> new SocketEffect.CloseStream(effect.getAsInt());
    };
  }
}
