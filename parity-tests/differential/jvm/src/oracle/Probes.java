package oracle;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import okhttp3.Cookie;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import okhttp3.MultipartReader;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.internal.cache.CacheStrategy;
import okhttp3.internal.http.StatusLine;
import okhttp3.internal.http2.Header;
import okhttp3.internal.http2.Hpack;
import okio.Buffer;
import okio.ByteString;

/** What generated programs cannot reach in one public call. port/probes.ts is its twin. */
public final class Probes {
  /** Names and values, unchecked, as they come from the network. */
  public static Headers headers(String[] namesAndValues) {
    var builder = new Headers.Builder();
    for (int i = 0; i < namesAndValues.length; i += 2) builder.addLenient$okhttp(namesAndValues[i], namesAndValues[i + 1]);
    return builder.build();
  }

  public static Cookie cookie(long now, HttpUrl url, String setCookie) {
    return Cookie.Companion.parse$okhttp(now, url, setCookie);
  }

  public static StatusLine statusLine(String line) throws IOException {
    return StatusLine.Companion.parse(line);
  }

  public static Response response(String url, int code, Headers headers, long sentAt, long receivedAt) {
    return new Response.Builder()
        .request(new Request.Builder().url(url).build())
        .protocol(Protocol.HTTP_1_1)
        .code(code)
        .message("")
        .headers(headers)
        .sentRequestAtMillis(sentAt)
        .receivedResponseAtMillis(receivedAt)
        .build();
  }

  /** The headers of the network request and of the cached response that the cache would use. */
  public static List<Headers> cacheDecision(long now, Headers requestHeaders, Response cached) {
    var request = cached.request().newBuilder().headers(requestHeaders).build();
    var strategy = new CacheStrategy.Factory(now, request, cached).compute();
    return Arrays.asList(
        strategy.getNetworkRequest() == null ? null : strategy.getNetworkRequest().headers(),
        strategy.getCacheResponse() == null ? null : strategy.getCacheResponse().headers());
  }

  public static List<Object> multipart(String boundary, String body) throws IOException {
    var result = new ArrayList<Object>();
    var reader = new MultipartReader(new Buffer().writeUtf8(body), boundary);
    for (MultipartReader.Part part; (part = reader.nextPart()) != null; ) {
      result.add(part.headers());
      result.add(part.body().readByteString());
    }
    return result;
  }

  public static Codec hpack(int headerTableSize) {
    return new Codec(headerTableSize);
  }

  /** An HPACK writer and reader, whose tables last from one block to the next. */
  public static final class Codec {
    private final Buffer written = new Buffer();
    private final Buffer unread = new Buffer();
    private final Hpack.Writer writer = new Hpack.Writer(written);
    private final Hpack.Reader reader;
    private boolean failed;

    Codec(int headerTableSize) {
      reader = new Hpack.Reader(unread, headerTableSize);
    }

    public int resize(int size) {
      writer.resizeHeaderTable(size);
      return writer.dynamicTableByteCount;
    }

    public ByteString encode(String[] namesAndValues) throws IOException {
      var block = new ArrayList<Header>();
      for (int i = 0; i < namesAndValues.length; i += 2) block.add(new Header(namesAndValues[i], namesAndValues[i + 1]));
      writer.writeHeaders(block);
      return written.readByteString();
    }

    public List<Object> decode(ByteString block) throws IOException {
      if (failed) return null; // A connection would be closed by now.
      failed = true;
      unread.write(block);
      reader.readHeaders();
      failed = false;
      var result = new ArrayList<Object>();
      for (var header : reader.getAndResetHeaderList()) result.add(List.of(header.name, header.value));
      result.add(reader.dynamicTableByteCount);
      return result;
    }
  }
}
