package portsplit.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Findings;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.Summary;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.joint.JointUnit;
import portsplit.master.ledger.Ledger;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.RunException;

/** Says what is guaranteed of the energy and what is only measured, and why. */
public final class Verdict {
  private static final String ERROR_UNKNOWN =
      " The error of a run at a fixed step is not known; to learn it, give a tolerance or use"
          + " portsplit converge.";

  private final String ending;
  private final Scheme scheme;
  private final Plan plan;
  private final int order;
  private final Wiring wiring;

  private Verdict(Findings run, String ending) {
    this.ending = ending;
    plan = run.plan();
    scheme = plan.scheme();
    order = run.plan().order();
    wiring = run.wiring();
  }

  /** The summary of a run; before its start, what can be said without running. */
  public static Summary of(Findings run) {
    return new Verdict(run, "")
        .summary(run.ledger(), run.steps(), run.notes(), run.seconds(), run.error());
  }

  /** That of a run whose step was given, where "Guaranteed" alone would read as "right". */
  public static Summary atGivenStep(Findings run) {
    return new Verdict(run, ERROR_UNKNOWN)
        .summary(run.ledger(), run.steps(), run.notes(), run.seconds(), run.error());
  }

  /** This failure, with a word on the scheme if that has blown up. */
  public static RunException explained(RunException failure, Findings run) {
    Scheme scheme = run.plan().scheme();
    boolean blewUp =
        failure.getCause() == null
            && !scheme.dissipative()
            && run.ledger().energy().couplingResidual() > 1e6 * run.ledger().turnover();
    return blewUp
        ? failure.followedBy(
            scheme + " has created energy without bound; use strang, or a smaller step.")
        : failure;
  }

  private List<Summary.Link> links(double[] residuals) {
    List<Summary.Link> links = new ArrayList<>();
    Map<Unit, Integer> joints = new HashMap<>();
    for (int i = 0; i < residuals.length; i++) {
      Wiring.Link link = wiring.links.get(i);
      if (link.b().wired().description.selfCoupling()) {
        continue; // these are the units' own business
      }
      String caveat = caveat(link);
      String lowered = lowered(link) ? "; order " + order(link) + ", since " + hindrance(link) : "";
      if (link.b().wired().unit instanceof JointUnit joint) {
        // Its ends and rows are one link to the user, and the weakest speaks for all.
        int at = joints.computeIfAbsent(joint, key -> links.size());
        Summary.Link before = at < links.size() ? links.remove(at) : null;
        boolean weaker = before == null || (before.guaranteed() && !caveat.isEmpty());
        List<String> ports = joint.spec.ports().stream().map(Network::shown).toList();
        links.add(
            at,
            new Summary.Link(
                "joint",
                ports.get(0),
                ports.size() == 1
                    ? "the ground"
                    : String.join(", ", ports.subList(1, ports.size())),
                caveat.isEmpty() && (before == null || before.guaranteed()),
                before == null || weaker
                    ? (caveat.isEmpty()
                            ? (joint.rigid() ? "it is rigid" : "its law is passive")
                                + ", and its units meet the port contract"
                            : caveat)
                        + lowered
                    : before.reason(),
                residuals[i] + (before == null ? 0 : before.residual()),
                order(link)));
        continue;
      }
      links.add(
          new Summary.Link(
              link.kind().name().toLowerCase(Locale.ROOT),
              link.nameA(),
              link.nameB(),
              caveat.isEmpty(),
              (caveat.isEmpty() ? "both units meet the port contract" : caveat) + lowered,
              residuals[i],
              order(link)));
    }
    return links;
  }

  private boolean lowered(Wiring.Link link) {
    return order(link) < order;
  }

  private int order(Wiring.Link link) {
    int ends = Math.min(link.a().wired().order(plan), link.b().wired().order(plan));
    Wiring.Term term = link.terms().get(0);
    boolean sampled =
        link.kind() == Wiring.Kind.CONNECTION
            && (term.sampled()
                || term.source.unit.sampled(term.source.output(term.output).variable()));
    return link.joined() || sampled
        ? order
        : Math.min(ends, slips(link) ? Math.max(2, link.moments()) : 2 * link.moments());
  }

  /** Whether it ends on a rigid joint whose slip neither an impact nor the next step removes. */
  private static boolean slips(Wiring.Link link) {
    WiredUnit joint = link.b().wired();
    return joint.unit instanceof JointUnit own
        && own.rigid()
        && Arrays.stream(joint.terms).noneMatch(term -> term.source.foreign() || term.source.joined)
        && !Arrays.stream(joint.terms)
            .allMatch(term -> term.source.capabilities.has(Capabilities.Trait.IMPACTS));
  }

  /** Why a link falls short of the scheme's order. */
  private static String hindrance(Wiring.Link link) {
    if (slips(link) && link.moments() > 1) {
      return "a unit at this rigid joint is an FMU or has feedthrough, and takes no impact";
    } else if (link.b().wired().isJoint() && link.a().wired().moments > link.moments()) {
      return "the joint's other end exchanges no more";
    }
    if (link.moments() > 1) {
      WiredUnit a = link.a().wired();
      return (a.capabilities.has(Capabilities.Trait.STAIRS) ? a : link.b().wired())
              .description.name()
          + " runs its own solver, which takes its inputs as stairs";
    }
    for (WiredUnit wired : List.of(link.a().wired(), link.b().wired())) {
      String name = wired.description.name();
      if (wired.moments == 1) {
        return name
            + (wired.foreign()
                ? " runs its own solver, which holds its inputs"
                : " has version 1 of the port contract");
      } else if (wired.foreign() && !wired.description.method().iterates()) {
        return name + "'s steps are not repeated";
      }
    }
    return link.a().wired().foreign()
            || link.a().index() < link.a().wired().description.ports().size()
        ? "the signal is discrete"
        : link.nameA() + " is not a port's output";
  }

  /** A sentence for each order of the links that fall short of the scheme's. */
  private String lowerOrders() {
    Map<Integer, List<String>> lower = new TreeMap<>();
    for (Wiring.Link link : wiring.links) {
      if (lowered(link)) {
        lower
            .computeIfAbsent(order(link), own -> new ArrayList<>())
            .add("%s and %s (%s)".formatted(link.nameA(), link.nameB(), hindrance(link)));
      }
    }
    return lower.entrySet().stream()
        .map(
            links ->
                " The order is %s, not %s, between %s."
                    .formatted(links.getKey(), order, Names.some(links.getValue(), 3)))
        .collect(Collectors.joining());
  }

  /** Why nothing is guaranteed for this link; empty if it is. */
  private String caveat(Wiring.Link link) {
    if (link.kind() == Wiring.Kind.CONNECTION) {
      return link.terms().get(0).powered()
          ? "a plain signal into a port is a source; its work is booked as supplied"
          : "a plain signal carries no known power";
    }
    if (!scheme.dissipative()) {
      return scheme + " holds old outputs as inputs";
    }
    if (link.b().wired().unit instanceof JointUnit joint && !joint.passive()) {
      return "the function of " + joint.spec.title() + " may make energy";
    }
    if (link.joined()) {
      return "both units are integrated as one system, in which the link does no work";
    }
    return Stream.of(caveat(link.a()), caveat(link.b()))
        .filter(caveat -> !caveat.isEmpty())
        .distinct()
        .collect(Collectors.joining("; "));
  }

  private static String caveat(Wiring.End end) {
    UnitDescription unit = end.wired().description;
    boolean exact = unit.outputs().get(end.index()).exact();
    return switch (unit.method()) {
      case CONTRACT ->
          end.wired().joined
              ? unit.name() + " is integrated with the FMUs that it is linked to"
              : end.wired().foreign() ? whyMeasured(end.wired()) : "";
      case MODEL_EXCHANGE ->
          unit.name()
              + " is integrated by the master: energy cannot grow if its model is linear and"
              + " passive, which the master cannot check";
      case ROLLBACK, SNAPSHOT ->
          unit.name()
              + " runs its own solver, iterated by "
              + unit.method()
              + ", "
              + (exact
                  ? "with an exact mean output, so it is not this side of the link that adds energy"
                  : unit.fixedStep()
                      ? "with a fixed step and no integral of its output, so the residual can miss"
                          + " energy"
                      : "and the mean of its output comes from samples, so the residual is an"
                          + " estimate");
      case EXTRAPOLATION, HOLD ->
          unit.name()
              + (unit.method() == Method.HOLD ? "'s output is held" : "'s output is extrapolated")
              + (exact
                  ? ""
                  : "; it has no integral of that output, so the residual is an estimate");
    };
  }

  private static String whyMeasured(WiredUnit wired) {
    return wired.description.name() + " " + wired.unit.whyMeasured();
  }

  /** Why nothing is guaranteed for the whole system; empty if it is. */
  private String caveat() {
    for (WiredUnit wired : wiring.units) {
      if (!wired.unit.whyMeasured().isEmpty()) {
        return whyMeasured(wired);
      }
    }
    List<String> foreign = names(wired -> wired.description.method() != Method.CONTRACT);
    if (!foreign.isEmpty() && names(wired -> !wired.description.ports().isEmpty()).isEmpty()) {
      return "the units have no power ports that the master couples";
    } else if (!foreign.isEmpty()) {
      return Names.some(foreign, 4)
          + (foreign.size() == 1 ? " does" : " do")
          + " not meet the port contract";
    }
    return wiring.links.stream().map(this::caveat).filter(d -> !d.isEmpty()).findFirst().orElse("");
  }

  private List<String> names(Predicate<WiredUnit> which) {
    return Arrays.stream(wiring.units).filter(which).map(m -> m.description.name()).toList();
  }

  private boolean measured() {
    return !names(m -> m.description.metered() || !m.description.ports().isEmpty()).isEmpty();
  }

  /** The sentence that holds before any run. */
  private String promise() {
    String caveat = caveat();
    if (caveat.isEmpty()) {
      return "Guaranteed: " + scheme + " cannot create energy in this system, at any step size.";
    }
    if (!measured()) {
      return "Not measured: no unit has a power port or an energy variable declared.";
    }
    if (names(wired -> !wired.description.selfCoupling()).isEmpty()) {
      return "Measured, not guaranteed: these FMUs couple themselves, which the master"
          + " cannot check. Supplied is their net intake, less the loss in any dampers"
          + " between them.";
    }
    List<String> unmetered = names(wired -> !wired.description.metered());
    return "Measured, not guaranteed: "
        + caveat
        + "."
        + (unmetered.isEmpty()
            ? ""
            : " Without an energy variable, net intake counts as stored for "
                + Names.some(unmetered, 4)
                + ".");
  }

  private Summary summary(
      Ledger ledger,
      long steps,
      List<String> notes,
      double seconds,
      @Nullable ErrorEstimate error) {
    Energy energy = ledger.energy();
    List<Summary.Link> links = links(ledger.residuals());
    List<String> warnings = new ArrayList<>(notes);
    var faults = new EnergyFaults(ledger, scheme, steps);
    warnings.addAll(faults.ofLinks(links, unitResults()));
    boolean declared = !names(m -> m.foreign() && !m.description.ports().isEmpty()).isEmpty();
    if (declared && ledger.growth.exponential(ledger.noise())) {
      warnings.add(
          "the energy grows exponentially; if the system is stable, check each port's sign, or use"
              + " a smaller step");
    }
    boolean guaranteed = caveat().isEmpty();
    String verdict = promise();
    List<String> ofUnits = faults.ofUnits();
    String breach = guaranteed ? faults.breach(links) : "";
    if (!breach.isEmpty()) {
      guaranteed = false;
      verdict =
          "Broken: "
              + breach
              + ". An FMU does not keep the port contract, or round-off has grown, as in a stiff"
              + " free body that has moved far.";
      warnings.add(verdict);
    }
    warnings.addAll(ofUnits);
    return new Summary(
        steps,
        energy,
        measured(),
        guaranteed,
        verdict + lowerOrders() + ending,
        links,
        unitResults(),
        warnings,
        seconds,
        error);
  }

  private List<Summary.UnitResult> unitResults() {
    return Arrays.stream(wiring.units)
        .filter(wired -> !wired.isJoint())
        .map(
            m ->
                new Summary.UnitResult(
                    m.description.name(),
                    m.description.method(),
                    m.description.ports(),
                    m.description.metered(),
                    m.unit.steps()))
        .toList();
  }
}
