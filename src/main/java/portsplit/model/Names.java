package portsplit.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rules for names, and help with misspelt ones. */
@Internal
public final class Names {
  /** Stands between the units and joints in the name of an {@link Assembly}. */
  static final String ASSEMBLED = "+";

  private static final Pattern UNIT = Pattern.compile("[A-Za-z_][A-Za-z0-9_-]{0,63}");
  private static final Pattern PORT =
      Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,63}(\\[[1-9][0-9]{0,2}])?");
  private static final int LISTED = 12;
  private static final int SEARCHED = 50_000;

  private Names() {}

  /** Unit names become file names, C identifiers and CSV headers, so they are kept plain. */
  public static String unit(String name) {
    return check(UNIT, name, "unit", "letters, digits, _ and -");
  }

  /** One of a list of ports has its number too, as in {@code face[2]}. */
  public static String port(String name) {
    return check(PORT, name, "port", "letters, digits and _");
  }

  private static String check(Pattern pattern, String name, String kind, String allowed) {
    if (!pattern.matcher(name).matches()) {
      throw new InputException(
          "'%s' cannot name a %s: use up to 64 ASCII %s, and start with a letter"
              .formatted(name, kind, allowed));
    }
    return name;
  }

  public static boolean isAssembly(String unit) {
    return unit.contains(ASSEMBLED);
  }

  /** The full name of a unit's port or variable. Those of an assembly's parts have it already. */
  public static String within(String unit, String name) {
    return isAssembly(unit) && name.contains(".") ? name : unit + "." + name;
  }

  /** Any text as a unit's name. */
  public static String fitForUnit(String text) {
    String plain = text.replaceAll("[^A-Za-z0-9_-]", "_").replaceFirst("^(?![A-Za-z_])", "_");
    return plain.substring(0, Math.min(64, plain.length()));
  }

  /** Any text as a C and Modelica identifier. */
  public static String identifier(String text) {
    String plain = text.replaceAll("[^A-Za-z0-9_]", "_");
    return plain.isEmpty() || Character.isDigit(plain.charAt(0)) ? "_" + plain : plain;
  }

  /** The option that prints as this name, in any letter case and with _ for -. */
  public static <T> T choice(String kind, String name, T[] options) {
    List<String> names = Arrays.stream(options).map(String::valueOf).toList();
    int index = names.indexOf(name.strip().toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new InputException(unknown(kind, name, names));
    }
    return options[index];
  }

  /** Says "unknown KIND 'NAME'", with the nearest valid name, or else the valid ones. */
  public static String unknown(String kind, String name, Collection<String> valid) {
    String start = "unknown " + kind + " '" + name + "'";
    String nearest = nearest(name, valid);
    if (nearest != null) {
      return start + "; did you mean '" + nearest + "'?";
    }
    if (valid.isEmpty()) {
      return start + "; there are none";
    }
    return start + "; valid are " + some(valid, LISTED);
  }

  /** The valid name that this could be a slip for, or null. */
  public static @Nullable String nearest(String name, Collection<String> valid) {
    String nearest = null;
    int best = Math.max(2, name.length() / 3) + 1;
    int searched = 0;
    for (String candidate : valid) {
      if (Math.abs(candidate.length() - name.length()) < best) {
        int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < best && distance < Math.max(2, name.length())) {
          best = distance;
          nearest = candidate;
        }
      }
      if (++searched == SEARCHED) {
        break;
      }
    }
    return nearest;
  }

  /** The first few names, and how many more there are. */
  public static String some(Collection<String> names, int most) {
    String first = names.stream().limit(most).collect(Collectors.joining(", "));
    return names.size() > most ? first + " and " + (names.size() - most) + " more" : first;
  }

  /** Levenshtein distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }

  /** A choice of names that can be listed, so that a large model need not name all its states. */
  public record OneOf(Set<String> names) implements Predicate<String> {
    @Override
    public boolean test(String name) {
      return names.contains(name);
    }

    @Override
    public Predicate<String> or(Predicate<? super String> other) {
      if (other instanceof OneOf more) {
        Set<String> both = new HashSet<>(names);
        both.addAll(more.names);
        return new OneOf(both);
      }
      return Predicate.super.or(other);
    }
  }

  /** Matches names against patterns in which only {@code *} and {@code ?} are special. */
  public static Predicate<String> globs(Collection<String> globs) {
    List<String> patterns = List.copyOf(globs);
    String all = String.join("", patterns);
    if (!all.contains("*") && !all.contains("?")) {
      return new OneOf(Set.copyOf(patterns));
    }
    return name -> {
      for (String glob : patterns) {
        if (matches(glob, name)) {
          return true;
        }
      }
      return false;
    };
  }

  private static boolean matches(String glob, String name) {
    int g = 0;
    int star = -1;
    int resume = 0;
    int n = 0;
    while (n < name.length()) {
      if (g < glob.length() && glob.charAt(g) == '*') {
        star = g++;
        resume = n;
      } else if (g < glob.length() && (glob.charAt(g) == '?' || glob.charAt(g) == name.charAt(n))) {
        g++;
        n++;
      } else if (star >= 0) {
        g = star + 1;
        n = ++resume;
      } else {
        return false;
      }
    }
    while (g < glob.length() && glob.charAt(g) == '*') {
      g++;
    }
    return g == glob.length();
  }
}
