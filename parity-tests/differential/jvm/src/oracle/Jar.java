package oracle;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import okhttp3.Cookie;
import okhttp3.CookieJar;
import okhttp3.HttpUrl;

/** The simplest cookie jar that works. It notes what it is asked to save. */
final class Jar implements CookieJar {
  private final Map<String, Cookie> cookies = new LinkedHashMap<>();
  private final List<String> notes;

  Jar(List<String> notes) {
    this.notes = notes;
  }

  @Override public void saveFromResponse(HttpUrl url, List<Cookie> received) {
    for (var cookie : received) {
      notes.add("save " + url + " " + cookie);
      cookies.put(cookie.name() + ";" + cookie.domain() + ";" + cookie.path(), cookie);
    }
  }

  @Override public List<Cookie> loadForRequest(HttpUrl url) {
    return cookies.values().stream().filter(it -> it.matches(url) && it.expiresAt() > System.currentTimeMillis()).toList();
  }
}
