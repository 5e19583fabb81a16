package oracle;

import java.io.IOException;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import okio.BufferedSink;

/** Builds the request that a call describes. */
final class Requests {
  static Request build(Scenario.Call call) {
    var builder = new Request.Builder().url(call.url());
    Values.eachHeader(call.headers(), builder::addHeader);
    builder.method(call.method(), call.body() == null ? null : body(call.body()));
    if (call.gzip()) builder.gzip();
    if (call.cacheUrlOverride() != null) builder.cacheUrlOverride(HttpUrl.get(call.cacheUrlOverride()));
    return builder.build();
  }

  private static RequestBody body(Scenario.Body body) {
    var type = body.type() == null ? null : MediaType.get(body.type());
    if (body.form() != null) {
      var form = new FormBody.Builder();
      for (var field : body.form()) form.add(field.get(0), field.get(1));
      return form.build();
    }
    if (body.parts() != null) {
      var multipart = body.boundary() == null ? new MultipartBody.Builder() : new MultipartBody.Builder(body.boundary());
      if (type != null) multipart.setType(type);
      for (var part : body.parts()) multipart.addFormDataPart(part.name(), part.filename(), body(part.body()));
      return multipart.build();
    }
    if (body.writes() != null) return streamed(body, type);
    return body.content().isJsonPrimitive()
        ? RequestBody.create(body.content().getAsString(), type)
        : RequestBody.create(Values.bytes(body.content()), type);
  }

  private static RequestBody streamed(Scenario.Body body, MediaType type) {
    return new RequestBody() {
      @Override public MediaType contentType() {
        return type;
      }

      @Override public long contentLength() {
        return body.length() == null ? -1 : body.length();
      }

      @Override public boolean isOneShot() {
        return body.oneShot();
      }

      @Override public void writeTo(BufferedSink sink) throws IOException {
        for (var bytes : body.writes()) sink.write(Values.bytes(bytes)).flush();
        if (body.fails()) throw new IOException("the body failed");
      }
    };
  }
}
