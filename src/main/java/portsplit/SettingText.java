package portsplit;

import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.model.InputException;

/** A Java value as it would be typed after {@code --set NAME=}. */
final class SettingText {
  private SettingText() {}

  static String of(String name, Object value) {
    if (name.contains("=")) {
      throw new InputException("cannot set " + name + ": give the name and the value apart");
    }
    // Unquoted text would lose the blanks at its ends.
    return value instanceof String text && text.equals(text.strip()) ? text : toml(name, value);
  }

  private static String toml(String name, @Nullable Object value) {
    if (value instanceof Number || value instanceof Boolean) {
      return value.toString().replace("Infinity", "inf").replace("NaN", "nan");
    } else if (value instanceof CharSequence || value instanceof Enum) {
      return quoted(value.toString());
    } else if (value instanceof Path path) {
      return quoted(path.toAbsolutePath().toString());
    } else if (value instanceof List<?> list) {
      return toml(name, list.toArray());
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> toml(name, Array.get(value, i)))
          .collect(Collectors.joining(",", "[", "]"));
    }
    throw new InputException(
        "cannot set %s to %s: give a number, a boolean, text, a path, or an array or list of them"
            .formatted(name, value == null ? "null" : "a " + value.getClass().getSimpleName()));
  }

  private static String quoted(String text) {
    var quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        quoted.append("\\u%04X".formatted((int) c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return quoted.append('"').toString();
  }
}
