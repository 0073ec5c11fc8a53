package portsplit.verdict;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.master.Scheme;
import portsplit.master.Summary;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Network;

/** Names the FMUs whose coupling would gain an order if their steps were repeated. */
public final class SnapshotAdvice {
  private SnapshotAdvice() {}

  /** The setting that would help on these links; empty if none would. */
  public static String of(Scheme scheme, List<Summary.Link> links, List<Summary.UnitResult> units) {
    var guessed =
        units.stream()
            .filter(unit -> unit.method() == Method.EXTRAPOLATION || unit.method() == Method.HOLD)
            .map(Summary.UnitResult::name)
            .collect(Collectors.toSet());
    List<String> sources =
        links.stream()
            .flatMap(
                link ->
                    link.kind().equals("connection")
                        ? Stream.of(link.a())
                        : Stream.of(link.a(), link.b()))
            .map(Network::unitOf)
            .filter(guessed::contains)
            .distinct()
            .sorted()
            .toList();
    return sources.isEmpty() || !scheme.dissipative()
        ? ""
        : "method = \"snapshot\" for " + Names.some(sources, 4);
  }
}
