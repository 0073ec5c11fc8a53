package portsplit.study;

import java.util.Locale;
import java.util.Map;

/**
 * What one case of a sweep gave.
 *
 * @param reason why it failed, or its warnings and what its FMUs printed, on one line
 * @param values by column, in the order of the table
 */
record CaseResult(Status status, String reason, Map<String, Double> values) {
  enum Status {
    OK,
    WARNING,
    FAILED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static CaseResult failure(String reason) {
    return new CaseResult(Status.FAILED, reason, Map.of());
  }

  boolean failed() {
    return status == Status.FAILED;
  }
}
