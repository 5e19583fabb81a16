package oracle;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import okio.ByteString;

/** One call, from its request to the end of its response body. */
final class Exchange implements Callback {
  private final Scenario.Call spec;
  private final Call call;
  private final Events events;
  private CompletableFuture<Response> enqueued;

  Exchange(OkHttpClient client, Scenario.Call spec, Object eventOrder) {
    this.spec = spec;
    call = client.newCall(Requests.build(spec));
    events = new Events(spec.cancelAt(), eventOrder);
    call.addEventListener(events);
    if ("beforeStart".equals(spec.cancelAt())) call.cancel();
    if (spec.enqueue() || spec.background() != null) {
      enqueued = new CompletableFuture<>();
      call.enqueue(this);
    }
  }

  @Override public void onResponse(Call call, Response response) {
    enqueued.complete(response);
  }

  @Override public void onFailure(Call call, IOException e) {
    enqueued.completeExceptionally(e);
  }

  void awaitQueuedOrSent() throws Exception {
    Await.until("the call to start", () -> events.has("dispatcherQueueStart") || events.has("requestHeadersEnd"));
  }

  void cancel() {
    call.cancel();
  }

  List<String> finish() throws InterruptedException {
    var lines = new ArrayList<String>();
    try (var response = enqueued != null ? enqueued.get() : call.execute()) {
      lines.addAll(Show.chain(response));
      read(response, lines);
    } catch (ExecutionException e) {
      lines.add(Show.failure(e.getCause()));
    } catch (IOException | RuntimeException e) {
      lines.add(Show.failure(e));
    }
    lines.add(events.line());
    return lines;
  }

  private void read(Response response, List<String> lines) throws IOException {
    var body = response.body();
    lines.add("content " + body.contentLength() + " " + body.contentType());
    if ("beforeBody".equals(spec.cancelAt())) call.cancel();
    if (spec.bodyTimeout() != null) body.source().timeout().timeout(spec.bodyTimeout(), MILLISECONDS);

    switch (spec.read() == null ? "bytes" : spec.read()) {
      case "nothing" -> {}
      case "firstByte" -> lines.add("first byte " + body.source().readByte());
      case "string" -> lines.add("string " + Show.bytes(ByteString.encodeUtf8(body.string())));
      case "trailers" -> lines.add("trailers" + Show.headers(response.trailers()));
      case "peek" -> {
        lines.add("peek " + Show.bytes(response.peekBody(3).byteString()));
        lines.add("body " + Show.bytes(body.byteString()));
      }
      default -> {
        lines.add("body " + Show.bytes(body.source().readByteString()));
        if (response.trailers().size() > 0) lines.add("trailers" + Show.headers(response.trailers()));
      }
    }
  }
}
