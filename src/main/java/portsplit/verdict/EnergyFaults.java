package portsplit.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import portsplit.master.Scheme;
import portsplit.master.Summary;
import portsplit.master.ledger.Ledger;
import portsplit.master.ledger.UnitAudit;
import portsplit.model.Numbers;

/** Finds in a ledger where energy was made or went missing, and says so. */
final class EnergyFaults {
  /** Where energy is only measured, more than this share of that in play is worth a warning. */
  private static final double NOTABLE = 0.01;

  private static final int MOST_UNITS = 10;

  private final Ledger ledger;
  private final Scheme scheme;

  /** Where the ledger should be exact, more than this share is not round-off. */
  private final double roundOff;

  EnergyFaults(Ledger ledger, Scheme scheme, long steps) {
    this.ledger = ledger;
    this.scheme = scheme;
    roundOff = 1e-7 + 1e-15 * steps;
  }

  private static String joules(double energy) {
    return Numbers.text(Math.abs(energy), 3) + " J";
  }

  private String inPlay() {
    return ", against " + joules(ledger.turnover()) + " in play";
  }

  List<String> ofLinks(List<Summary.Link> links, List<Summary.UnitResult> units) {
    return links.stream()
        .filter(link -> !link.guaranteed() && ledger.exceeds(link.residual(), NOTABLE))
        .map(link -> of(link) + inPlay() + "; use " + remedy(link, units))
        .toList();
  }

  private String remedy(Summary.Link link, List<Summary.UnitResult> units) {
    String better =
        scheme.dissipative() ? SnapshotAdvice.of(scheme, List.of(link), units) : "strang";
    return (better.isEmpty() ? "" : better + ", or ") + "a smaller step";
  }

  private static String of(Summary.Link link) {
    return "the %s of %s and %s %s energy: %s"
        .formatted(
            link.kind(),
            link.a(),
            link.b(),
            link.residual() > 0 ? "created" : "destroyed",
            joules(link.residual()));
  }

  List<String> ofUnits() {
    return Arrays.stream(ledger.audits)
        .filter(audit -> audit.wired.description.metered())
        .map(this::of)
        .filter(fault -> !fault.isEmpty())
        .limit(MOST_UNITS)
        .toList();
  }

  private String of(UnitAudit audit) {
    String unit = audit.wired.description.name();
    boolean foreign = audit.wired.foreign();
    double share = foreign ? NOTABLE : roundOff;
    if (ledger.exceedsPeak(audit.created, share)) {
      return "unit %s made energy: its stored energy rose by %s more than its ports took in%s%s"
          .formatted(
              unit,
              joules(audit.created),
              inPlay(),
              foreign
                  ? "; unless it has a source inside, check its ports' signs, and declare a port"
                      + " for each input that carries power"
                  : "");
    } else if (ledger.exceedsPeak(audit.unaccounted, share)) {
      return "the ledger of unit %s does not close: its stored, supplied and dissipated energy miss by %s%s"
          .formatted(unit, joules(audit.unaccounted), inPlay());
    } else if (ledger.exceedsPeak(audit.misreported, share)) {
      return "the ledger of unit %s does not close: what it reports as supplied is %s off the work at its ports%s"
          .formatted(unit, joules(audit.misreported), inPlay());
    }
    return "";
  }

  /** What a run did that its guarantee rules out; empty if nothing. */
  String breach(List<Summary.Link> links) {
    if (ledger.exceedsPeak(ledger.risen(), roundOff)) {
      return "energy rose by " + joules(ledger.risen());
    }
    return Stream.concat(
            Arrays.stream(ledger.audits)
                .filter(audit -> !of(audit).isEmpty())
                .map(
                    audit ->
                        "the ledger of unit "
                            + audit.wired.description.name()
                            + " cannot be right"),
            links.stream()
                .filter(link -> ledger.exceedsPeak(link.residual(), roundOff))
                .map(EnergyFaults::of))
        .findFirst()
        .orElse("");
  }
}
