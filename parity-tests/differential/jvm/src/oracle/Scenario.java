package oracle;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;

/** The data that the harness sends. Scenario.ts and Side.ts document it. */
final class Scenario {
  record Network(Map<String, List<String>> addresses, Map<String, Integer> ports) {}

  record Server(
      List<Reply> replies,
      List<String> protocols,
      String certificate,
      String clientAuth,
      boolean noAlpn,
      Long bodyLimit) {}

  record Reply(
      Integer code,
      String status,
      List<String> headers,
      JsonElement body,
      Integer chunkSize,
      boolean unframed,
      List<String> trailers,
      List<Reply> informational,
      List<Push> push,
      Peer webSocket,
      boolean inTunnel,
      boolean failHandshake,
      boolean doNotReadRequestBody,
      JsonPrimitive onRequestStart,
      JsonPrimitive onResponseStart,
      JsonPrimitive onResponseBody,
      JsonPrimitive onResponseEnd,
      long headersDelay,
      long bodyDelay,
      Long throttle) {}

  record Push(String path, Reply reply) {}

  record Settings(
      Boolean followRedirects,
      Boolean followSslRedirects,
      Boolean retryOnConnectionFailure,
      Boolean fastFallback,
      Long readTimeout,
      Long writeTimeout,
      Long callTimeout,
      Long minWebSocketMessageToCompress,
      Long webSocketCloseTimeout,
      Integer maxRequestsPerHost,
      List<String> protocols,
      Long cache,
      boolean cookies,
      Login authenticator,
      Login proxyAuthenticator,
      String proxy,
      List<String> proxies,
      List<String> compression,
      String logging,
      List<String> interceptors,
      List<String> networkInterceptors,
      Tls tls) {}

  record Login(String user, String password, int attempts, boolean preemptive, boolean fails) {}

  record Tls(
      List<String> trust,
      String certificate,
      String insecureHost,
      List<List<String>> pins,
      Boolean verifyHostname,
      List<String> specs,
      List<String> versions,
      List<String> cipherSuites) {}

  record Body(
      String type,
      JsonElement content,
      List<JsonElement> writes,
      Long length,
      boolean oneShot,
      boolean fails,
      List<List<String>> form,
      List<Part> parts,
      String boundary) {}

  record Part(String name, String filename, Body body) {}

  record Call(
      String url,
      String method,
      List<String> headers,
      Body body,
      boolean gzip,
      String cacheUrlOverride,
      Settings client,
      String read,
      Long bodyTimeout,
      String cancelAt,
      boolean enqueue,
      String background) {}

  record Message(JsonElement text, JsonElement binary, Integer close, String reason, boolean cancel) {}

  record Peer(List<Message> onOpen, boolean echo, int after, List<Message> finish) {}

  /** Any client step but a plain call. */
  record Step(
      Call webSocket,
      Peer peer,
      Call eventSource,
      Integer cancelAfter,
      String join,
      String cancel,
      String action,
      String show) {}

  static <T> List<T> orEmpty(List<T> list) {
    return list == null ? List.of() : list;
  }
}
