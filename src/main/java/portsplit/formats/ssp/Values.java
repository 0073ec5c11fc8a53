package portsplit.formats.ssp;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;

/** Reads the values of an element such as {@code <Float64 value="1 2"/>}. */
public final class Values {
  private static final Pattern WORD = Pattern.compile("\\S+");

  private Values() {}

  /** The one value of a scalar. */
  public static Object single(XmlElement typed) {
    List<Object> all = all(typed);
    if (all.size() != 1) {
      throw typed.place().error("expected one value, but found " + all.size());
    }
    return all.get(0);
  }

  /** One value, or those of an array in row-major order. */
  static List<Object> all(XmlElement typed) {
    String type = typed.name();
    if (type.equals("String") || type.equals("Enumeration")) {
      List<XmlElement> holders = new ArrayList<>(typed.all("Value"));
      if (holders.isEmpty() || typed.optional("value") != null) {
        holders.add(0, typed);
      }
      return holders.stream()
          .map(holder -> holder.text("value"))
          .<Object>map(text -> type.equals("String") ? text : new Transformation.Item(text))
          .toList();
    } else if (!type.matches("Real|Float(32|64)|Integer|U?Int(8|16|32|64)|Boolean")) {
      throw typed.place().error(type + " parameters are not supported");
    }
    return words(typed.text("value")).stream().map(word -> parse(typed, word)).toList();
  }

  static List<String> words(String text) {
    return WORD.matcher(text).results().map(MatchResult::group).toList();
  }

  private static Object parse(XmlElement typed, String word) {
    if (typed.name().equals("Boolean")) {
      return truth(typed, word);
    }
    boolean whole = typed.name().contains("Int");
    try {
      if (whole) {
        return new BigDecimal(word).longValueExact();
      }
      return Double.parseDouble(word.replace("INF", "Infinity"));
    } catch (NumberFormatException | ArithmeticException e) {
      String wanted = whole ? "a whole number below 2^63" : "a number";
      throw typed.place().error("value must be " + wanted + ", but is '" + word + "'");
    }
  }

  static boolean truth(XmlElement element, String text) {
    List<String> words = List.of("true", "1", "false", "0");
    int index = words.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw element.place().error(Names.unknown("Boolean", text, words));
    }
    return index < 2;
  }
}
