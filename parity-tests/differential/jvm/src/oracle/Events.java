package oracle;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import okhttp3.Call;
import okhttp3.Connection;
import okhttp3.Dispatcher;
import okhttp3.EventListener;
import okhttp3.Handshake;
import okhttp3.HttpUrl;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;

/** Notes a call's events, and cancels the call at the one named. */
final class Events extends EventListener {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final String cancelAt;
  private final Object order;

  Events(String cancelAt, Object order) {
    this.cancelAt = cancelAt;
    this.order = order;
  }

  boolean has(String name) {
    return events.contains(name);
  }

  String line() {
    return "events " + String.join(" | ", events);
  }

  private void add(Call call, String name, Object... details) {
    synchronized (order) {
      events.add(details.length == 0 ? name : name + " " + details[0]);
    }
    if (name.equals(cancelAt)) call.cancel();
  }

  @Override public void callStart(Call call) {
    add(call, "callStart");
  }

  @Override public void dispatcherQueueStart(Call call, Dispatcher dispatcher) {
    add(call, "dispatcherQueueStart");
  }

  @Override public void dispatcherQueueEnd(Call call, Dispatcher dispatcher) {
    add(call, "dispatcherQueueEnd");
  }

  @Override public void proxySelectStart(Call call, HttpUrl url) {
    add(call, "proxySelectStart");
  }

  @Override public void proxySelectEnd(Call call, HttpUrl url, List<Proxy> proxies) {
    add(call, "proxySelectEnd", proxies);
  }

  @Override public void dnsStart(Call call, String name) {
    add(call, "dnsStart");
  }

  @Override public void dnsEnd(Call call, String name, List<InetAddress> addresses) {
    add(call, "dnsEnd", addresses);
  }

  @Override public void connectStart(Call call, InetSocketAddress address, Proxy proxy) {
    add(call, "connectStart", address);
  }

  @Override public void secureConnectStart(Call call) {
    add(call, "secureConnectStart");
  }

  @Override public void secureConnectEnd(Call call, Handshake handshake) {
    add(call, "secureConnectEnd");
  }

  @Override public void connectEnd(Call call, InetSocketAddress address, Proxy proxy, Protocol protocol) {
    add(call, "connectEnd", String.valueOf(protocol));
  }

  @Override public void connectFailed(Call call, InetSocketAddress address, Proxy proxy, Protocol protocol, IOException e) {
    add(call, "connectFailed", Show.exception(e));
  }

  @Override public void connectionAcquired(Call call, Connection connection) {
    add(call, "connectionAcquired");
  }

  @Override public void connectionReleased(Call call, Connection connection) {
    add(call, "connectionReleased");
  }

  @Override public void requestHeadersStart(Call call) {
    add(call, "requestHeadersStart");
  }

  @Override public void requestHeadersEnd(Call call, Request request) {
    add(call, "requestHeadersEnd");
  }

  @Override public void requestBodyStart(Call call) {
    add(call, "requestBodyStart");
  }

  @Override public void requestBodyEnd(Call call, long byteCount) {
    add(call, "requestBodyEnd", byteCount);
  }

  @Override public void requestFailed(Call call, IOException e) {
    add(call, "requestFailed", Show.exception(e));
  }

  @Override public void responseHeadersStart(Call call) {
    add(call, "responseHeadersStart");
  }

  @Override public void responseHeadersEnd(Call call, Response response) {
    add(call, "responseHeadersEnd", response.code());
  }

  @Override public void responseBodyStart(Call call) {
    add(call, "responseBodyStart");
  }

  @Override public void responseBodyEnd(Call call, long byteCount) {
    add(call, "responseBodyEnd", byteCount);
  }

  @Override public void responseFailed(Call call, IOException e) {
    add(call, "responseFailed", Show.exception(e));
  }

  @Override public void callEnd(Call call) {
    add(call, "callEnd");
  }

  @Override public void callFailed(Call call, IOException e) {
    add(call, "callFailed", Show.exception(e));
  }

  @Override public void canceled(Call call) {
    add(call, "canceled");
  }

  @Override public void satisfactionFailure(Call call, Response response) {
    add(call, "satisfactionFailure");
  }

  @Override public void cacheHit(Call call, Response response) {
    add(call, "cacheHit");
  }

  @Override public void cacheMiss(Call call) {
    add(call, "cacheMiss");
  }

  @Override public void cacheConditionalHit(Call call, Response response) {
    add(call, "cacheConditionalHit");
  }

  @Override public void retryDecision(Call call, IOException e, boolean retry) {
    add(call, "retryDecision", retry);
  }

  @Override public void followUpDecision(Call call, Response response, Request next) {
    add(call, "followUpDecision", next != null);
  }
}
