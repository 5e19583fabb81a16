package oracle;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BiConsumer;
import okhttp3.Protocol;
import okio.ByteString;

/** Reads the notations that scenarios use for bytes, headers and protocols. */
final class Values {
  static ByteString bytes(JsonElement bytes) {
    if (bytes.isJsonPrimitive()) return ByteString.encodeUtf8(bytes.getAsString());
    var object = bytes.getAsJsonObject();
    if (object.has("hex")) return ByteString.decodeHex(object.get("hex").getAsString());
    return ByteString.encodeUtf8(object.get("repeat").getAsString().repeat(object.get("times").getAsInt()));
  }

  static void eachHeader(List<String> lines, BiConsumer<String, String> action) {
    for (var line : Scenario.orEmpty(lines)) {
      int colon = line.indexOf(": ");
      action.accept(line.substring(0, colon), line.substring(colon + 2));
    }
  }

  static Protocol protocol(String name) {
    try {
      return Protocol.get(name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
