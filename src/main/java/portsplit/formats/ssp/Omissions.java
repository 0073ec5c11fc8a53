package portsplit.formats.ssp;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.model.Names;
import portsplit.model.Place;

/** Gathers what a file gives to no effect, so that each cause makes one warning. */
public final class Omissions {
  private static final int LISTED = 8;

  private record Group(Place first, Set<String> names) {}

  private final Map<String, Group> byCause = new LinkedHashMap<>();

  /** The cause is a plural, such as "parameters that match no variable". */
  public void add(String cause, String name, Place place) {
    byCause.computeIfAbsent(cause, key -> new Group(place, new LinkedHashSet<>())).names.add(name);
  }

  public void report(Consumer<String> remarks) {
    byCause.forEach(
        (cause, group) ->
            remarks.accept(
                group.first.says(cause + " have no effect: " + Names.some(group.names, LISTED))));
  }
}
