package oracle;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.logging.LogManager;

/** Serves the harness: a line of JSON in for each command, and a line out when it has finished. */
public final class Main {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();
  private static final Map<Integer, Server> SERVERS = new ConcurrentHashMap<>();
  private static final Map<Integer, Client> CLIENTS = new ConcurrentHashMap<>();

  private record Answer(int id, Object result, String error) {}

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    var executor = Executors.newCachedThreadPool();
    var in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      var command = GSON.fromJson(line, JsonObject.class);
      executor.execute(() -> answer(command));
    }
    System.exit(0);
  }

  private static void answer(JsonObject command) {
    int id = command.get("id").getAsInt();
    Answer answer;
    try {
      answer = new Answer(id, run(command), null);
    } catch (Throwable e) {
      answer = new Answer(id, null, e + " at " + Arrays.toString(e.getStackTrace()));
    }
    System.out.println(ascii(GSON.toJson(answer)));
  }

  private static Object run(JsonObject command) throws Exception {
    int handle = command.get("handle").getAsInt();
    switch (command.get("command").getAsString()) {
      case "issueCertificates" -> Certificates.issue(field(command, "specs", Certificates.Spec[].class));
      case "startServer" -> {
        var server = new Server(field(command, "server", Scenario.Server.class));
        SERVERS.put(handle, server);
        return server.port();
      }
      case "wait" -> SERVERS.get(handle).await(command.get("until").getAsString(), command.get("count").getAsInt());
      case "closeServer" -> {
        return SERVERS.remove(handle).close();
      }
      case "openClient" -> CLIENTS.put(handle, new Client(
          field(command, "settings", Scenario.Settings.class),
          field(command, "network", Scenario.Network.class),
          command.get("cacheDirectory").getAsString()));
      case "call" -> {
        return CLIENTS.get(handle).call(field(command, "step", Scenario.Call.class));
      }
      case "step" -> {
        return CLIENTS.get(handle).run(field(command, "step", Scenario.Step.class));
      }
      case "closeClient" -> CLIENTS.remove(handle).close();
      case "evaluate" -> {
        return Arrays.stream(field(command, "programs", Interpreter.Instruction[][].class))
            .map(Interpreter::evaluate)
            .toList();
      }
      default -> throw new IllegalArgumentException("unknown command: " + command);
    }
    return null;
  }

  private static <T> T field(JsonObject command, String name, Class<T> type) {
    return GSON.fromJson(command.get(name), type);
  }

  /** Escapes all but ASCII, since no encoding carries an unpaired surrogate. */
  private static String ascii(String json) {
    var result = new StringBuilder(json.length());
    for (char c : json.toCharArray()) {
      if (c < 0x7f) result.append(c);
      else result.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
    }
    return result.toString();
  }
}
