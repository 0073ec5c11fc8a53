package portsplit.system;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.master.unit.Unit;
import portsplit.model.Chain;
import portsplit.model.Internal;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * The positions of a chain that are watched, whatever is recorded. Motion starts at the ends and at
 * the masses with start values, so the sample is dense there and thins out with the distance.
 *
 * @param masses their numbers, counted from 1 and rising
 * @param probe reads their positions; call it only while a row is handed over
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // never compared
public record ChainSample(String unit, int[] masses, Unit.Probe probe) {
  public static final int MOST_MASSES = 200;

  private static final int MOST_SOURCES = 6;
  private static final Pattern POSITION = Pattern.compile("q\\[[1-9][0-9]{0,8}]");

  /** The states that the unit's FMU must show for its sample. */
  static Predicate<String> states(UnitSpec.OfModel spec) {
    Set<String> names = new HashSet<>();
    if (spec.model() instanceof Chain chain) {
      var sources = new TreeSet<Integer>();
      for (int state : spec.initial().keySet()) {
        sources.add(state / 2 % chain.masses()); // the stretch is last, and moves the first mass
      }
      for (int mass : choose(chain.masses(), List.copyOf(sources))) {
        names.add(chain.states().get(2 * mass + 1).name());
      }
    }
    return new Names.OneOf(names);
  }

  /** An imported FMU counts as a chain if it meets the port contract and has q[i] in metres. */
  static Optional<ChainSample> of(UnitSpec spec, Unit unit) {
    Predicate<String> watched;
    if (spec instanceof UnitSpec.OfModel own && own.model() instanceof Chain) {
      watched = states(own);
    } else if (spec instanceof UnitSpec.OfFmu && unit.description().method() == Method.CONTRACT) {
      watched = POSITION.asMatchPredicate();
    } else {
      return Optional.empty();
    }
    List<Variable> variables = unit.variables();
    var offered = IntStream.builder();
    for (int i = 0; i < variables.size(); i++) {
      Variable variable = variables.get(i);
      if (variable.unit().equals("m") && watched.test(variable.name())) {
        offered.add(i);
      }
    }
    int[] found = offered.build().toArray();
    if (found.length == 0) {
      return Optional.empty();
    }
    int[] chosen = choose(found.length, List.of());
    int[] masses = new int[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = found[chosen[i]];
      String name = variables.get(chosen[i]).name();
      masses[i] = Integer.parseInt(name, "q[".length(), name.length() - 1, 10);
    }
    if (masses.length == 2 && masses[1] > 2) { // a large FMU that shows only its ends
      return Optional.empty();
    }
    return Optional.of(new ChainSample(spec.name(), masses, unit.probe(chosen)));
  }

  /** At most {@link #MOST_MASSES} of 0 … count - 1, given the rising places where motion starts. */
  static int[] choose(int count, List<Integer> sources) {
    var foci = new TreeSet<>(List.of(0, count - 1));
    int kept = Math.min(sources.size(), MOST_SOURCES);
    for (int i = 0; i < kept; i++) {
      foci.add(sources.get((int) ((long) i * (sources.size() - 1) / Math.max(1, kept - 1))));
    }
    int[] stops = foci.stream().mapToInt(Integer::intValue).toArray();
    int[] chosen = new int[MOST_MASSES];
    // The gap to the next mass is a share of the distance to the nearest focus: the least that
    // fits.
    for (double share = 0; ; share = 1.15 * share + 0.002) {
      int size = 0;
      int at = 0;
      for (int next = 1; at < count - 1 && size < MOST_MASSES - 1; ) {
        chosen[size++] = at;
        int distance = Math.min(at - stops[next - 1], stops[next] - at);
        at = (int) Math.min(stops[next], at + Math.max(1, share * distance));
        next += at == stops[next] ? 1 : 0;
      }
      if (at == count - 1) {
        chosen[size] = at;
        return Arrays.copyOf(chosen, size + 1);
      }
    }
  }
}
