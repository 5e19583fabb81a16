package oracle;

import java.io.IOException;
import java.util.List;
import okhttp3.Authenticator;
import okhttp3.Credentials;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.Route;

/** Notes each challenge, and answers a limited number of them with basic credentials. */
final class Login implements Authenticator {
  private final Scenario.Login login;
  private final String header;
  private final List<String> notes;
  private int attempts;

  Login(Scenario.Login login, String header, List<String> notes) {
    this.login = login;
    this.header = header;
    this.notes = notes;
  }

  @Override public Request authenticate(Route route, Response response) throws IOException {
    notes.add("authenticate " + response.code() + " " + response.challenges() + " on " + route
        + " | " + Show.request(response.request()));
    if (login.fails()) throw new IOException("no credentials");
    if ("OkHttp-Preemptive".equals(response.header("Proxy-Authenticate")) && !login.preemptive()) return null;
    if (attempts++ >= login.attempts()) return null;
    return response.request().newBuilder().header(header, Credentials.basic(login.user(), login.password())).build();
  }
}
