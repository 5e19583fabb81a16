package oracle;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import okhttp3.Cache;
import okhttp3.OkHttpClient;
import okhttp3.sse.EventSources;

/** An OkHttpClient that runs a scenario's steps. */
final class Client {
  /** What the authenticators, cookie jar and interceptors saw during the current step. */
  private final List<String> notes = Collections.synchronizedList(new ArrayList<>());
  private final Map<String, Exchange> background = new HashMap<>();
  /** Held to cancel, so that {@code canceled} is noted before what it causes on the call's own thread. */
  private final Object eventOrder = new Object();
  private OkHttpClient client;

  Client(Scenario.Settings settings, Scenario.Network spec, String cacheDirectory) throws Exception {
    var network = new Network(spec);
    var builder = new OkHttpClient.Builder().dns(network).socketFactory(network);
    if (settings.cache() != null) builder.cache(new Cache(new File(cacheDirectory), settings.cache()));
    client = Configuration.apply(builder, settings, notes).build();
    if (settings.maxRequestsPerHost() != null) client.dispatcher().setMaxRequestsPerHost(settings.maxRequestsPerHost());
  }

  List<String> call(Scenario.Call call) throws Exception {
    Exchange exchange;
    try {
      exchange = new Exchange(clientFor(call), call, eventOrder);
    } catch (IllegalArgumentException | IllegalStateException e) {
      return List.of(Show.failure(e));
    }
    if (call.background() == null) return withNotes(exchange.finish());
    background.put(call.background(), exchange);
    exchange.awaitQueuedOrSent();
    return List.of();
  }

  List<String> run(Scenario.Step step) throws Exception {
    if (step.webSocket() != null) {
      var peer = new Peer(step.peer());
      clientFor(step.webSocket()).newWebSocket(Requests.build(step.webSocket()), peer);
      return untilIdle(peer.finish());
    }
    if (step.eventSource() != null) {
      var subscriber = new Subscriber(step.cancelAfter());
      EventSources.createFactory((okhttp3.Call.Factory) clientFor(step.eventSource()))
          .newEventSource(Requests.build(step.eventSource()), subscriber);
      return untilIdle(subscriber.finish());
    }
    if (step.join() != null) return withNotes(background.remove(step.join()).finish());
    if (step.show() != null) return List.of(show(step.show()));
    synchronized (eventOrder) {
      if (step.cancel() != null) background.get(step.cancel()).cancel();
      else perform(step.action());
    }
    return List.of();
  }

  void close() throws IOException {
    client.dispatcher().cancelAll();
    client.dispatcher().executorService().shutdown();
    client.connectionPool().evictAll();
    if (client.cache() != null) client.cache().close();
  }

  private OkHttpClient clientFor(Scenario.Call call) throws Exception {
    return call.client() == null ? client : Configuration.apply(client.newBuilder(), call.client(), notes).build();
  }

  private List<String> untilIdle(List<String> lines) throws Exception {
    Await.until("the dispatcher", () -> client.dispatcher().runningCallsCount() == 0);
    return withNotes(lines);
  }

  private List<String> withNotes(List<String> lines) {
    var result = new ArrayList<>(notes);
    notes.clear();
    result.addAll(lines);
    return result;
  }

  private void perform(String action) throws IOException {
    var cache = client.cache();
    switch (action) {
      case "evictConnections" -> client.connectionPool().evictAll();
      case "cancelAll" -> client.dispatcher().cancelAll();
      case "evictCache" -> cache.evictAll();
      case "reopenCache" -> {
        cache.close();
        client = client.newBuilder().cache(new Cache(cache.directory(), cache.maxSize())).build();
      }
      default -> throw new IllegalArgumentException("unknown action: " + action);
    }
  }

  private String show(String what) throws IOException {
    var pool = client.connectionPool();
    var dispatcher = client.dispatcher();
    return switch (what) {
      case "pool" -> "connections " + pool.connectionCount() + " idle " + pool.idleConnectionCount();
      case "dispatcher" -> "running " + dispatcher.runningCallsCount() + " queued " + dispatcher.queuedCallsCount();
      case "cacheSize" -> "size " + client.cache().size();
      default -> show(client.cache());
    };
  }

  private static String show(Cache cache) throws IOException {
    cache.initialize();
    cache.flush(); // Finishes any eviction that is under way.
    var line = new StringBuilder("requests " + cache.requestCount() + " network " + cache.networkCount()
        + " hits " + cache.hitCount() + " written " + cache.writeSuccessCount() + " aborted " + cache.writeAbortCount());
    cache.urls().forEachRemaining(url -> line.append(" | " + url));
    return line.toString();
  }
}
