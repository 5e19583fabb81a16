package oracle;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import okhttp3.Response;
import okhttp3.sse.EventSource;
import okhttp3.sse.EventSourceListener;
import okio.ByteString;

/** Notes each callback of an event source, and cancels it after a given number of events. */
final class Subscriber extends EventSourceListener {
  private final List<String> lines = new ArrayList<>();
  private final CompletableFuture<List<String>> ended = new CompletableFuture<>();
  private int remaining;

  Subscriber(Integer cancelAfter) {
    remaining = cancelAfter == null ? -1 : cancelAfter;
  }

  List<String> finish() throws Exception {
    return ended.get(20, SECONDS);
  }

  @Override public void onOpen(EventSource source, Response response) {
    lines.add("onOpen " + Show.response(response));
    if (remaining-- == 0) source.cancel();
  }

  @Override public void onEvent(EventSource source, String id, String type, String data) {
    lines.add("onEvent id " + id + " type " + type + " " + Show.bytes(ByteString.encodeUtf8(data)));
    if (remaining-- == 0) source.cancel();
  }

  @Override public void onClosed(EventSource source) {
    lines.add("onClosed");
    ended.complete(lines);
  }

  @Override public void onFailure(EventSource source, Throwable e, Response response) {
    lines.add("onFailure " + (e == null ? null : Show.exception(e))
        + (response == null ? "" : " | " + Show.response(response)));
    ended.complete(lines);
  }
}
