package oracle;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.List;
import okhttp3.Interceptor;
import okhttp3.Protocol;
import okhttp3.Response;
import okhttp3.ResponseBody;

/** The interceptors that a scenario can name. */
final class Interceptors {
  static Interceptor named(String name, List<String> notes) {
    return new Interceptor() {
      @Override public Response intercept(Chain chain) throws IOException {
        return run(name, chain, notes);
      }

      @Override public String toString() {
        return name;
      }
    };
  }

  private static Response run(String name, Interceptor.Chain chain, List<String> notes) throws IOException {
    var request = chain.request();
    return switch (name) {
      case "observe" -> {
        notes.add("intercept " + Show.request(request) + (chain.connection() == null ? "" : " | connected"));
        var response = chain.proceed(request);
        notes.add("intercepted " + Show.response(response));
        yield response;
      }
      case "addRequestHeader" -> chain.proceed(request.newBuilder().addHeader("Intercepted", "yes").build());
      case "addResponseHeader" -> chain.proceed(request).newBuilder().addHeader("Intercepted", "yes").build();
      case "makeCacheable" -> chain.proceed(request).newBuilder().header("Cache-Control", "max-age=3600").build();
      case "changeHost" -> chain.proceed(request.newBuilder().url(request.url().newBuilder().host("b.test").build()).build());
      case "shortCircuit" -> new Response.Builder()
          .request(request)
          .protocol(Protocol.HTTP_1_1)
          .code(203)
          .message("Intercepted")
          .body(ResponseBody.create("made up", null))
          .build();
      case "proceedTwice" -> {
        chain.proceed(request).close();
        yield chain.proceed(request);
      }
      case "proceedTwiceWithoutClosing" -> {
        try (var first = chain.proceed(request)) {
          yield chain.proceed(request);
        }
      }
      case "throw" -> throw new IOException("intercepted");
      case "shortReadTimeout" -> chain.withReadTimeout(50, MILLISECONDS).proceed(request);
      case "withoutCache" -> chain.withCache(null).proceed(request);
      case "withoutRetries" -> chain.withRetryOnConnectionFailure(false).proceed(request);
      case "awaitBody" -> {
        var response = chain.proceed(request);
        response.body().source().request(Integer.MAX_VALUE);
        yield response;
      }
      default -> throw new IllegalArgumentException("unknown interceptor: " + name);
    };
  }
}
