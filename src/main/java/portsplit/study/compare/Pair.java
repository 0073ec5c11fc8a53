package portsplit.study.compare;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.model.InputException;
import portsplit.model.Names;

/**
 * A variable of A and its counterpart in B.
 *
 * @param sign -1 if B's is to be negated
 */
record Pair(String a, String b, int sign) {
  private static final int NAMES_SEARCHED = 200;
  private static final int NAMES_SHOWN = 5;

  String label() {
    return sign > 0 && a.equals(b) ? a : a + " = " + (sign < 0 ? "-" : "") + b;
  }

  /** From NAME, A=B or A=-B. A name of either file may itself hold these marks. */
  static Pair parse(String text, ResultFile a, ResultFile b) {
    int mark = a.names().contains(text) ? -1 : text.indexOf('=');
    String left = a.known((mark < 0 ? text : text.substring(0, mark)).strip());
    String right = text.substring(mark + 1).strip();
    boolean negated = right.startsWith("-") && !b.names().contains(right);
    return new Pair(left, b.known(negated ? right.substring(1) : right), negated ? -1 : 1);
  }

  /** Equal names; if there are none, those that one prefix such as model.root. makes equal. */
  static List<Pair> byName(ResultFile a, ResultFile b) {
    Map<String, String> inA = bySpelling(a.names());
    Map<String, String> inB = bySpelling(b.names());
    List<Pair> equal = new ArrayList<>();
    Map<String, List<Pair>> prefixed = new LinkedHashMap<>();
    inA.forEach(
        (spelling, name) -> {
          String same = inB.get(spelling);
          if (same != null) {
            equal.add(new Pair(name, same, 1));
          }
        });
    if (!equal.isEmpty()) {
      return equal;
    }
    addPrefixed(inA, inB, true, prefixed);
    addPrefixed(inB, inA, false, prefixed);
    int most = prefixed.values().stream().mapToInt(List::size).max().orElse(0);
    prefixed.values().removeIf(pairs -> pairs.size() < most);
    if (prefixed.size() == 1) {
      return prefixed.values().iterator().next();
    }
    List<String> nearest =
        prefixed.isEmpty()
            ? nearest(a, b)
            : prefixed.values().stream().map(pairs -> pairs.get(0).label()).toList();
    throw new InputException(
        "%s and %s have no variable in common; %s. Pair variables with --pair A=B"
            .formatted(
                a.path,
                b.path,
                nearest.isEmpty()
                    ? "the first has %s, and the second %s"
                        .formatted(
                            Names.some(a.names(), NAMES_SHOWN), Names.some(b.names(), NAMES_SHOWN))
                    : "the nearest names are " + Names.some(nearest, NAMES_SHOWN)));
  }

  /** Tools differ in the spaces of x[1, 2], and in writing der(a.x) or a.der(x). */
  private static Map<String, String> bySpelling(Collection<String> names) {
    Map<String, String> spelled = new LinkedHashMap<>();
    for (String name : names) {
      String plain =
          name.replace(", ", ",").replaceFirst("der\\(([^()]*\\.)([^.]*\\))$", "$1der($2");
      spelled.put(plain.equals(name) || names.contains(plain) ? name : plain, name);
    }
    return spelled;
  }

  private static void addPrefixed(
      Map<String, String> longer,
      Map<String, String> shorter,
      boolean inA,
      Map<String, List<Pair>> byPrefix) {
    longer.forEach(
        (spelling, name) -> {
          for (int dot = spelling.indexOf('.'); dot >= 0; dot = spelling.indexOf('.', dot + 1)) {
            String other = shorter.get(spelling.substring(dot + 1));
            if (other != null) {
              byPrefix
                  .computeIfAbsent(inA + spelling.substring(0, dot), key -> new ArrayList<>())
                  .add(inA ? new Pair(name, other, 1) : new Pair(other, name, 1));
            }
          }
        });
  }

  /** Names that look alike, or else end alike. */
  private static List<String> nearest(ResultFile a, ResultFile b) {
    Map<String, String> byEnd = new HashMap<>();
    b.names().forEach(name -> byEnd.putIfAbsent(end(name), name));
    List<String> found = new ArrayList<>();
    for (String name : a.names().stream().limit(NAMES_SEARCHED).toList()) {
      String near = Names.nearest(name, b.names());
      near = near == null ? byEnd.get(end(name)) : near;
      if (near != null) {
        found.add(new Pair(name, near, 1).label());
      }
    }
    return found;
  }

  private static String end(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
