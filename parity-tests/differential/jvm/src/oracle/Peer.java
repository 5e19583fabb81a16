package oracle;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;

/** One end of a WebSocket: follows its script, and notes each callback. */
final class Peer extends WebSocketListener {
  private final Scenario.Peer script;
  private final List<String> lines = new ArrayList<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private int received;

  Peer(Scenario.Peer script) {
    this.script = script;
  }

  List<String> finish() throws Exception {
    ended.get(20, SECONDS);
    return lines;
  }

  @Override public synchronized void onOpen(WebSocket socket, Response response) {
    lines.add("onOpen " + Show.response(response));
    send(socket, script.onOpen());
  }

  @Override public synchronized void onMessage(WebSocket socket, String text) {
    lines.add("onMessage text " + Show.bytes(ByteString.encodeUtf8(text)));
    if (script.echo()) socket.send(text);
    if (++received == script.after()) send(socket, script.finish());
  }

  @Override public synchronized void onMessage(WebSocket socket, ByteString bytes) {
    lines.add("onMessage binary " + Show.bytes(bytes));
    if (script.echo()) socket.send(bytes);
    if (++received == script.after()) send(socket, script.finish());
  }

  @Override public synchronized void onClosing(WebSocket socket, int code, String reason) {
    lines.add("onClosing " + code + " " + reason);
    socket.close(code == 1005 ? 1000 : code, null);
  }

  @Override public synchronized void onClosed(WebSocket socket, int code, String reason) {
    lines.add("onClosed " + code + " " + reason);
    ended.complete(null);
  }

  @Override public synchronized void onFailure(WebSocket socket, Throwable e, Response response) {
    lines.add("onFailure " + Show.exception(e) + (response == null ? "" : " | " + Show.response(response)));
    ended.complete(null);
  }

  private void send(WebSocket socket, List<Scenario.Message> messages) {
    for (var message : Scenario.orEmpty(messages)) {
      try {
        if (message.cancel()) socket.cancel();
        else if (!offer(socket, message)) lines.add("refused");
      } catch (IllegalArgumentException e) {
        lines.add("refused " + Show.exception(e));
      }
    }
  }

  private static boolean offer(WebSocket socket, Scenario.Message message) {
    if (message.text() != null) return socket.send(Values.bytes(message.text()).utf8());
    if (message.binary() != null) return socket.send(Values.bytes(message.binary()));
    return socket.close(message.close(), message.reason());
  }
}
