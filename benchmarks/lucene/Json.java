import java.util.HashMap;
import java.util.Map;

/** As much JSON as the corpus needs, since the JDK has none: one object a line, whose values are all strings. */
final class Json {
  private final StringBuilder text = new StringBuilder();
  private String line;
  private int at;
  private int nextEscape;

  Map<String, String> parseObject(String line) {
    this.line = line;
    at = 0;
    nextEscape = line.indexOf('\\');
    Map<String, String> fields = new HashMap<>();
    while (line.indexOf('"', at) >= 0) fields.put(nextString(), nextString());
    return fields;
  }

  /** Copies the runs between escapes whole, which the JVM finds with vector instructions. */
  private String nextString() {
    at = line.indexOf('"', at) + 1;
    int end = line.indexOf('"', at);
    text.setLength(0);
    while (nextEscape >= 0 && nextEscape < end) {
      text.append(line.substring(at, nextEscape));
      char code = line.charAt(nextEscape + 1);
      at = nextEscape + (code == 'u' ? 6 : 2);
      text.append(switch (code) {
        case 'n' -> '\n';
        case 't' -> '\t';
        case 'r' -> '\r';
        case 'b' -> '\b';
        case 'f' -> '\f';
        case 'u' -> (char) Integer.parseInt(line, at - 4, at, 16);
        default -> code;
      });
      nextEscape = line.indexOf('\\', at);
      if (end < at) end = line.indexOf('"', at);
    }
    text.append(line.substring(at, end));
    at = end + 1;
    return text.toString();
  }

  /** For ids, which hold no control characters. */
  static String quote(String value) {
    return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
