package portsplit.fmi.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import portsplit.model.RunException;

/**
 * Stands a number in for each value that no double holds: a String, a Binary value or a 64-bit
 * integer. The wiring passes that token on like any discrete signal. The FMUs of a run share these.
 */
public final class Tokens {
  /** Whenever new values of about this many bytes have come, the unused ones are dropped. */
  private static final long GENERATION = 1 << 24;

  private static final int OVERHEAD = 160;

  private static final class Entry {
    final Object value;
    final double token;
    long generation;

    Entry(Object value, double token) {
      this.value = value;
      this.token = token;
    }
  }

  private final Map<Object, Entry> byValue = new HashMap<>();
  private final Map<Double, Entry> byToken = new HashMap<>();
  private final List<double[]> holders = new ArrayList<>();
  private long issued;
  private long generation;
  private long bytes;

  /** Keeps the values of whatever tokens stand in this array. */
  public synchronized void keep(double[] holder) {
    holders.add(holder);
  }

  /** Equal values get equal tokens. */
  synchronized double of(Object value) {
    Entry entry = byValue.get(value);
    if (entry == null) {
      bytes += OVERHEAD + (value instanceof String text ? text.length() : 0);
      if (bytes > GENERATION) {
        sweep();
      }
      entry = new Entry(value, (double) ++issued);
      byValue.put(value, entry);
      byToken.put(entry.token, entry);
    }
    entry.generation = generation;
    return entry.token;
  }

  public synchronized Object value(double token) {
    Entry entry = byToken.get(token);
    if (entry == null) {
      throw new RunException("a String, Binary or 64-bit value was lost on its way");
    }
    return entry.value;
  }

  /** A token stays for a generation after it was last held, since it may still be in the wiring. */
  private void sweep() {
    Set<Double> held =
        holders.stream().flatMapToDouble(Arrays::stream).boxed().collect(Collectors.toSet());
    for (Entry entry : List.copyOf(byToken.values())) {
      if (held.contains(entry.token)) {
        entry.generation = generation + 1;
      } else if (entry.generation < generation) {
        byToken.remove(entry.token);
        byValue.remove(entry.value);
      }
    }
    generation++;
    bytes = 0;
  }
}
