package oracle;

import static java.util.stream.Collectors.joining;

import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import okhttp3.Handshake;
import okhttp3.Headers;
import okhttp3.Request;
import okhttp3.Response;
import okio.ByteString;

/** How values appear in a transcript. port/show.ts is its twin. */
final class Show {
  static String bytes(ByteString bytes) {
    if (bytes.size() > 600) return bytes.size() + " bytes with SHA-256 " + bytes.sha256().hex().substring(0, 16);
    return ByteString.encodeUtf8(bytes.utf8()).equals(bytes) ? '"' + bytes.utf8() + '"' : "0x" + bytes.hex();
  }

  static String headers(Headers headers) {
    var result = new StringBuilder();
    for (int i = 0; i < headers.size(); i++) result.append(" | " + headers.name(i) + ": " + headers.value(i));
    return result.toString();
  }

  static String request(Request request) {
    return request.method() + " " + request.url() + headers(request.headers());
  }

  static String response(Response response) {
    return response.protocol() + " " + response.code() + " " + response.message() + headers(response.headers());
  }

  /** A response, and all those that led to it. */
  static List<String> chain(Response response) {
    var lines = new ArrayList<String>();
    lines.add("response " + response(response));
    lines.add("request " + request(response.request()));
    if (response.handshake() != null) lines.add("handshake " + handshake(response.handshake()));
    if (response.networkResponse() != null) lines.add("network " + response(response.networkResponse()));
    if (response.cacheResponse() != null) lines.add("cached " + response(response.cacheResponse()));
    for (var prior = response.priorResponse(); prior != null; prior = prior.priorResponse()) {
      var source = (prior.networkResponse() != null ? " network" : "") + (prior.cacheResponse() != null ? " cached" : "");
      lines.add("prior " + prior.code() + source + " " + request(prior.request()));
    }
    return lines;
  }

  static String handshake(Handshake handshake) {
    return handshake.tlsVersion().javaName() + " " + handshake.cipherSuite().javaName()
        + " peer " + subjects(handshake.peerCertificates())
        + " local " + subjects(handshake.localCertificates());
  }

  private static String subjects(List<Certificate> chain) {
    return chain.stream()
        .map(it -> ((X509Certificate) it).getSubjectX500Principal().getName())
        .collect(joining(", ", "[", "]"));
  }

  static String exception(Throwable e) {
    var message = e.getMessage();
    return e.getClass().getName() + (message == null || message.isEmpty() ? "" : ": " + message);
  }

  /** An exception with its cause, and the failures that preceded it. */
  static String failure(Throwable e) {
    var result = new StringBuilder("failure " + exception(e));
    if (e.getCause() != null) result.append(" | cause " + exception(e.getCause()));
    for (var suppressed : e.getSuppressed()) result.append(" | suppressed " + exception(suppressed));
    return result.toString();
  }
}
