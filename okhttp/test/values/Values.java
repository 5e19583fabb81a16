import java.io.*;
import java.nio.charset.Charset;
import java.util.*;
import java.util.stream.Collectors;
import okhttp3.*;

/** Answers the questions of values.live.test.ts. A line is fields joined by spaces, each as UTF-16 units in hex. */
public class Values {
  static final HexFormat HEX = HexFormat.of();

  static Object answer(String question, String a, String b) throws Exception {
    switch (question) {
      case "charsets":
        return Charset.availableCharsets().values().stream()
            .map(it -> (it.name() + " " + String.join(" ", it.aliases())).trim())
            .collect(Collectors.joining("\n"));
      case "decode":
        return Arrays.stream(b.split(",")).map(it -> new String(HEX.parseHex(it), Charset.forName(a)))
            .collect(Collectors.joining("<>"));
      case "encode":
        return HEX.formatHex(b.getBytes(a));
      case "idna": {
        var table = okhttp3.internal.idn.IdnaMappingTableInstanceKt.getIDNA_MAPPING_TABLE();
        var sink = new okio.Buffer();
        for (int c = Integer.parseInt(a); c < Integer.parseInt(b); c++) sink.writeUtf8(table.map(c, sink) ? "+" : "-");
        return sink.readUtf8();
      }
      case "suffixes": {
        var in = HttpUrl.class.getResourceAsStream("/okhttp3/internal/publicsuffix/PublicSuffixDatabase.list");
        var source = okio.Okio.buffer(okio.Okio.source(in));
        return source.readUtf8(source.readInt()) + source.readUtf8(source.readInt()).replaceAll("(?m)^", "!");
      }
      case "domain":
        return HttpUrl.get("http://" + a).topPrivateDomain();
      case "url": {
        HttpUrl url = b.isEmpty() ? HttpUrl.get(a) : HttpUrl.get(b).resolve(a);
        if (url == null) return null;
        return join(url, url.username(), url.password(), url.host(), url.port(), String.join("/", url.pathSegments()),
            url.encodedPath(), url.query(), url.encodedQuery(), url.querySize(), url.fragment(), url.newBuilder());
      }
      case "compose":
        return HttpUrl.get("http://h/a/").newBuilder().username(a).encodedPassword(a).addPathSegments(a)
            .addEncodedPathSegment(b).addQueryParameter(a, b).addEncodedQueryParameter(b, a).fragment(a).build();
      case "form": {
        var form = new FormBody.Builder(Charset.forName(b)).add(a, "").addEncoded(a, "").build();
        return join(form.encodedName(0), form.encodedName(1), form.name(0), form.name(1));
      }
      case "cookie": {
        Cookie cookie = Cookie.parse(HttpUrl.get(b), a);
        return cookie == null ? null : join(cookie, cookie.domain(), cookie.expiresAt() < 0 ? -1 : cookie.expiresAt());
      }
      case "mediaType": {
        MediaType type = MediaType.get(a);
        return join(type.type(), type.subtype(), type.parameter("a"), type.charset());
      }
      case "cacheControl":
        return CacheControl.parse(header("Pragma", a));
      case "challenges":
        return join(okhttp3.internal.http.HttpHeaders.parseChallenges(header("a", a), "a").toArray());
      case "date": {
        Date date = header("a", a).getDate("a");
        return date == null ? null : date.getTime();
      }
      default:
        throw new AssertionError(question);
    }
  }

  static Headers header(String name, String value) {
    return new Headers.Builder().addUnsafeNonAscii(name, value).build();
  }

  static String join(Object... values) {
    return Arrays.stream(values).map(String::valueOf).collect(Collectors.joining("|"));
  }

  static String unhex(String hex) {
    return java.nio.ByteBuffer.wrap(HEX.parseHex(hex)).asCharBuffer().toString();
  }

  public static void main(String[] args) throws Exception {
    try (var in = new BufferedReader(new InputStreamReader(System.in)); var out = new PrintWriter(System.out)) {
      for (String line; (line = in.readLine()) != null; out.print('\n')) {
        String[] fields = line.split(" ", -1);
        String answer;
        try {
          answer = String.valueOf(answer(unhex(fields[0]), unhex(fields[1]), unhex(fields[2])));
        } catch (IllegalArgumentException e) {
          answer = "refused: " + e.getMessage();
        }
        for (char c : answer.toCharArray()) out.print(HEX.toHexDigits(c));
      }
    }
  }
}
