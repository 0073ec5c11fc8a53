package portsplit.fmi.host;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * The last lines that the FMUs of a host wrote to their standard streams, fit for a terminal.
 *
 * @param whole whether those are all
 */
record PrintedOutput(List<String> lines, boolean whole) {
  private static final int MOST_LINES = 10;
  private static final int LONGEST_LINE = 300;

  /** From the last bytes of so many. */
  static PrintedOutput of(byte[] last, long count) {
    List<String> lines = new ArrayList<>();
    boolean whole = count == last.length;
    for (String raw : new String(last, StandardCharsets.UTF_8).lines().toList()) {
      String line = raw.replaceAll("\\p{Cc}+", " ").strip();
      if (line.length() > LONGEST_LINE) {
        lines.add(line.substring(0, LONGEST_LINE) + "...");
      } else if (!line.isEmpty()) {
        lines.add(line);
      }
    }
    int skipped = Math.max(0, lines.size() - MOST_LINES);
    return new PrintedOutput(lines.subList(skipped, lines.size()), whole && skipped == 0);
  }

  /** A heading that names whose output it is, and the lines, indented; "" if there are none. */
  String text(String owner) {
    return lines.isEmpty()
        ? ""
        : (whole ? "output of " : "last output of ") + owner + ":\n  " + String.join("\n  ", lines);
  }
}
