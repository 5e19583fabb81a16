package oracle;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import okhttp3.Headers;
import okio.Buffer;
import okio.ByteString;

/** Runs a generated program, a list of method calls, by reflection. generated/Program.ts documents it. */
final class Interpreter {
  record Instruction(JsonElement on, String call, List<JsonElement> args, List<String> read) {}

  private static final Map<String, List<Executable>> OVERLOADS = new ConcurrentHashMap<>();
  private static final Object MISMATCH = new Object();

  private final List<Object> results = new ArrayList<>();

  static List<String> evaluate(Instruction[] program) {
    return Arrays.stream(program).map(new Interpreter()::run).toList();
  }

  private String run(Instruction instruction) {
    var args = Scenario.orEmpty(instruction.args());
    boolean runnable = Stream.concat(Stream.of(instruction.on()), args.stream())
        .allMatch(it -> !isReference(it) || resolve(it) != null);
    results.add(null);
    if (!runnable) return "skipped";

    try {
      var target = isReference(instruction.on()) ? resolve(instruction.on()) : type(instruction.on().getAsString());
      var result = invoke(target, instruction.call(), args);
      results.set(results.size() - 1, result);
      var line = new StringBuilder(show(result));
      if (result == null) return line.toString();
      for (var name : Scenario.orEmpty(instruction.read())) {
        line.append(" | " + name + " " + show(invoke(result, name, List.of())));
      }
      return line.toString();
    } catch (InvocationTargetException e) {
      return "failure " + Show.exception(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Class<?> type(String name) throws ClassNotFoundException {
    return name.equals("Probes") ? Probes.class : Class.forName(name);
  }

  private static boolean isReference(JsonElement value) {
    return value instanceof JsonObject object && object.has("result");
  }

  private Object resolve(JsonElement reference) {
    return results.get(reference.getAsJsonObject().get("result").getAsInt());
  }

  private Object invoke(Object target, String name, List<JsonElement> args) throws ReflectiveOperationException {
    Class<?> type = target instanceof Class<?> it ? it : target.getClass();
    for (var overload : OVERLOADS.computeIfAbsent(type.getName() + "." + name, key -> overloads(type, name))) {
      if (overload.getParameterCount() != args.size()) continue;
      var values = new Object[args.size()];
      Arrays.setAll(values, i -> convert(args.get(i), overload.getParameterTypes()[i]));
      if (Arrays.stream(values).anyMatch(it -> it == MISMATCH)) continue;
      overload.setAccessible(true);
      return overload instanceof Method method ? method.invoke(target, values) : ((Constructor<?>) overload).newInstance(values);
    }
    throw new NoSuchMethodException(type.getName() + "." + name + args);
  }

  private static List<Executable> overloads(Class<?> type, String name) {
    if (name.equals("new")) return List.of(type.getConstructors());
    return Stream.<Executable>of(type.getMethods())
        .filter(it -> it.getName().equals(name) && !it.isSynthetic() && !Modifier.isAbstract(it.getModifiers()))
        .sorted(Comparator.comparing(Interpreter::takesInterface))
        .toList();
  }

  /** As the compiler does, prefers {@code write(Buffer, long)} to {@code write(Source, long)}. */
  private static boolean takesInterface(Executable overload) {
    return Arrays.stream(overload.getParameterTypes()).anyMatch(Class::isInterface);
  }

  private Object convert(JsonElement json, Class<?> type) {
    if (json == null || json.isJsonNull()) return type.isPrimitive() ? MISMATCH : null;
    if (json.isJsonPrimitive() && json.getAsJsonPrimitive().isNumber()) {
      if (type == long.class) return json.getAsLong();
      if (type == int.class) return json.getAsInt();
      return type == byte.class ? (Object) json.getAsByte() : MISMATCH;
    }
    var value = value(json);
    return type.isInstance(value) || (type == long.class && value instanceof Long) ? value : MISMATCH;
  }

  private Object value(JsonElement json) {
    if (json.isJsonPrimitive()) return json.getAsString();
    if (json.isJsonArray()) return json.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toArray(String[]::new);
    var entry = json.getAsJsonObject().entrySet().iterator().next();
    return switch (entry.getKey()) {
      case "result" -> resolve(json);
      case "long" -> entry.getValue().getAsLong();
      case "date" -> new Date(entry.getValue().getAsLong());
      case "unit" -> TimeUnit.valueOf(entry.getValue().getAsString());
      case "charset" -> Charset.forName(entry.getValue().getAsString());
      default -> Values.bytes(json);
    };
  }

  private static String show(Object value) {
    if (value instanceof String it) return it.length() > 600 ? Show.bytes(ByteString.encodeUtf8(it)) : '"' + it + '"';
    if (value instanceof ByteString it) return Show.bytes(it);
    if (value instanceof byte[] it) return Show.bytes(ByteString.of(it));
    if (value instanceof Buffer it) return "Buffer of " + it.size();
    if (value instanceof Date it) return String.valueOf(it.getTime());
    if (value instanceof Headers it) return "Headers" + Show.headers(it);
    if (value instanceof Map<?, ?> it) {
      return show(it.entrySet().stream().map(entry -> Arrays.asList(entry.getKey(), entry.getValue())).toList());
    }
    if (value instanceof Collection<?> it) return it.stream().map(Interpreter::show).collect(Collectors.joining(", ", "[", "]"));
    var text = String.valueOf(value);
    return value != null && text.startsWith(value.getClass().getName() + "@") ? "object" : text;
  }
}
