package portsplit.input;

import java.util.HashSet;
import java.util.Set;
import portsplit.model.InputException;
import portsplit.model.Numbers;

/** Decides what {@code 1,234} and {@code 1.234} mean, from the other numbers around them. */
public final class DecimalMarks {
  private final char usual;
  private final Set<Character> seen = new HashSet<>();
  private boolean grouped;

  /** {@code usual} is the decimal mark where no number shows one. */
  public DecimalMarks(char usual) {
    this.usual = usual;
  }

  public void observe(Numeral numeral) {
    if (!numeral.ambiguous() && numeral.mark() != Numeral.NO_MARK) {
      seen.add(numeral.mark());
      grouped |= numeral.grouped();
    }
  }

  public boolean isUndecided() {
    return seen.isEmpty();
  }

  /** Call this once every number has been observed. */
  public double value(Numeral numeral, String written) {
    Set<Character> marks = seen.isEmpty() ? Set.of(usual) : seen;
    if (!numeral.ambiguous() || (marks.size() == 1 && marks.contains(numeral.mark()))) {
      return numeral.value();
    }
    if (marks.size() == 1 && grouped) {
      return numeral.thousands();
    }
    throw new InputException(
        ("%s could mean %s or %s, and the other numbers do not settle it; save the file with one"
                + " decimal mark and no thousands separators, or add a 0 to the decimals")
            .formatted(
                DataFile.quote(written),
                Numbers.text(numeral.value()),
                Numbers.text(numeral.thousands())));
  }
}
