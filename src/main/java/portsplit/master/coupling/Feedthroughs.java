package portsplit.master.coupling;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Which wired outputs depend on which at the same instant, as the units declare it. */
public final class Feedthroughs {
  /** A wired output. */
  public record Source(WiredUnit wired, int output) {
    int column() {
      return wired.column(output);
    }

    public String name() {
      return wired.outputName(output);
    }
  }

  private final Wiring wiring;
  private final Map<Source, List<Source>> dependencies = new LinkedHashMap<>();

  /** The outputs of units with feedthrough, each after those that it depends on. */
  final List<Source> sorted;

  public Feedthroughs(Wiring wiring) {
    this.wiring = wiring;
    for (WiredUnit wired : wiring.units) {
      for (int slot : wired.feedsThrough ? wired.sent : new int[0]) {
        List<Integer> inputs = wired.output(slot).dependencies();
        dependencies.put(
            new Source(wired, slot),
            Arrays.stream(wired.terms)
                .filter(term -> term.source.feedsThrough && inputs.contains(term.input))
                .map(term -> new Source(term.source, term.output))
                .toList());
      }
    }
    sorted = sourcesFirst(List.copyOf(dependencies.keySet()), this::sourcesOf, new HashSet<>());
  }

  private List<Source> sourcesOf(Source output) {
    return dependencies.getOrDefault(output, List.of());
  }

  /** A depth-first search that skips what it has seen. A loop is cut where the search closes it. */
  private static <T> List<T> sourcesFirst(List<T> all, Function<T, List<T>> sources, Set<T> seen) {
    List<T> sorted = new ArrayList<>();
    Deque<T> path = new ArrayDeque<>();
    Deque<Iterator<T>> waiting = new ArrayDeque<>(List.of(all.iterator()));
    while (!path.isEmpty() || waiting.element().hasNext()) {
      if (!waiting.element().hasNext()) {
        waiting.pop();
        sorted.add(path.pop());
        continue;
      }
      T next = waiting.element().next();
      if (seen.add(next)) {
        path.push(next);
        waiting.push(sources.apply(next).iterator());
      }
    }
    return sorted;
  }

  /** The outputs whose values at an instant reach these terms, directly or by feedthrough. */
  List<Source> reaching(Predicate<Wiring.Term> read) {
    List<Source> direct =
        Arrays.stream(wiring.units)
            .flatMap(wired -> Arrays.stream(wired.terms))
            .filter(term -> term.degree == 0 && term.source.feedsThrough && read.test(term))
            .map(term -> new Source(term.source, term.output))
            .toList();
    return sourcesFirst(direct, this::sourcesOf, new HashSet<>());
  }

  /** The units with feedthrough that feed others, in the order of their outputs. */
  List<WiredUnit> feeders() {
    return sorted.stream().map(Source::wired).distinct().toList();
  }

  /**
   * All units with feedthrough, each after those that feed it. In a loop of units, the one whose
   * output depends on the others comes last.
   */
  List<WiredUnit> eventOrder() {
    List<WiredUnit> all = new ArrayList<>(feeders());
    Collections.reverse(all);
    all.addAll(List.of(wiring.units));
    Function<WiredUnit, List<WiredUnit>> sources =
        wired -> Arrays.stream(wired.terms).map(term -> term.source).toList();
    return sourcesFirst(all, sources, new HashSet<>()).stream()
        .filter(wired -> wired.feedsThrough)
        .toList();
  }

  /** The algebraic loops: the strongly connected sets of outputs, by Kosaraju's method. */
  public List<List<Source>> loops() {
    Map<Source, List<Source>> dependents = new HashMap<>();
    dependencies.forEach(
        (output, sources) ->
            sources.forEach(
                s -> dependents.computeIfAbsent(s, k -> new ArrayList<>()).add(output)));
    List<List<Source>> loops = new ArrayList<>();
    Set<Source> seen = new HashSet<>();
    for (int i = sorted.size() - 1; i >= 0; i--) {
      Source last = sorted.get(i);
      List<Source> loop =
          sourcesFirst(List.of(last), output -> dependents.getOrDefault(output, List.of()), seen);
      boolean closed = loop.size() > 1 || (loop.size() == 1 && sourcesOf(last).contains(last));
      if (closed && last.output == last.wired.outputOf(last.output)) {
        loops.add(0, loop);
      }
    }
    return loops;
  }

  /** The outputs of the loop that holds this wired output; empty if there is none. */
  List<String> loopThrough(String output) {
    return loops().stream()
        .map(loop -> loop.stream().map(Source::name).sorted().toList())
        .filter(names -> names.contains(output))
        .findFirst()
        .orElse(List.of());
  }
}
