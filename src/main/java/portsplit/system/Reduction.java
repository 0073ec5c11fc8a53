package portsplit.system;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import portsplit.algebra.Modes;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.Extremes;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.MassAndStiffness;
import portsplit.model.ModalForm;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Rounding;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.network.Bolting;
import portsplit.network.LightPorts;
import portsplit.solver.RoundOff;

/**
 * Chooses the coordinates of each structure before any unit is opened: all its modes, a Ritz basis,
 * or its own rows (docs/reference/reduction.md). What that costs in error is charged to the plan.
 */
final class Reduction {
  /** Up to this many, a basis that will not converge gives way to all modes. */
  private static final int MODEST = 600;

  /** Multiplications that are over in a moment, and those that are still worth waiting for. */
  private static final double QUICK = 1e9;

  private static final double AFFORDABLE = 1e11;

  /** A Gauss step follows about this many radians, and takes so many products with the factor. */
  private static final double TURN = 4;

  private static final double SOLVES = 200;

  /** From this many vectors on, a search that is not going to arrive is given up. */
  private static final int PATIENCE = 150;

  /** A basis with more error than this says nothing of the motion. */
  private static final double USELESS = 0.5;

  /** The most by which one difference is taken to follow from the one before. */
  private static final double SLOWEST = 0.9;

  /** The network in its new coordinates, and the plan with the error that those have. */
  record Choice(Network network, Plan plan) {}

  private final Network given;
  private final Plan plan;
  private final BasisPilots pilots;

  /** Whether the master chooses, and does not only follow the units' keys and needs. */
  private final boolean free;

  private final double duration;
  private final double tolerance;
  private final Map<String, UnitSpec> units = new LinkedHashMap<>();
  private final List<Basis> searched = new ArrayList<>();
  private final List<Basis> fixed = new ArrayList<>();
  private final List<String> remarks;
  private double error;
  private boolean stepped;

  private Reduction(
      Network network, Plan plan, Hosting hosting, PilotObserver watch, boolean free) {
    this.free = free;
    given = network;
    this.plan = plan;
    pilots = new BasisPilots(plan, hosting, watch);
    duration = plan.stop() - plan.start();
    double asked = plan.accuracy().tolerance();
    tolerance = asked > 0 ? asked : Accuracy.DEFAULT_TOLERANCE;
    remarks = new ArrayList<>(network.remarks());
    network.units().forEach(unit -> units.put(unit.name(), unit));
  }

  /**
   * For a run. One that names no scheme takes moments if a port is too light for strang. A plan
   * that has been charged already is left as it is, with its network.
   */
  static Choice of(Network network, Plan plan, Hosting hosting, PilotObserver watch) {
    return of(network, plan, hosting, watch, false);
  }

  /** For a run whose loads are not known yet. No basis is searched for that can be done without. */
  static Choice stepped(Network network, Plan plan, Hosting hosting) {
    return of(network, plan, hosting, PilotObserver.NONE, true);
  }

  /** Whether a structure of this reduced network has fewer modes than rows. */
  static boolean truncates(Network network) {
    return network.units().stream()
        .anyMatch(
            unit ->
                unit instanceof UnitSpec.OfModel own
                    && ModalForm.of(own.model())
                        .filter(form -> form.size() < form.source.size())
                        .isPresent());
  }

  private static Choice of(
      Network network, Plan plan, Hosting hosting, PilotObserver watch, boolean stepped) {
    if (plan.accuracy().charged()) {
      return new Choice(network, plan);
    }
    boolean light = plan.accuracy().free() && !LightPorts.of(network, plan).isEmpty();
    Plan chosen = light ? plan.with(Scheme.MOMENTS, plan.step()) : plan;
    boolean free = light || plan.controlled();
    Network bolted =
        free && !stepped && plan.fast().isEmpty()
            ? new Bolting(network, Coordinates.SMALL).network()
            : network;
    var reduction = new Reduction(bolted, chosen, hosting, watch, free);
    reduction.stepped = stepped;
    reduction.choose(true);
    return reduction.choice();
  }

  /** For an export, whose FMUs keep their rows unless they are given modes or need them. */
  static Choice forExport(Network network, Plan plan, Hosting hosting) {
    var reduction = new Reduction(network, plan, hosting, PilotObserver.NONE, false);
    reduction.choose(false);
    return reduction.choice();
  }

  private Choice choice() {
    return new Choice(
        network().withRemarks(List.copyOf(remarks)), plan.with(plan.accuracy().charged(error)));
  }

  private Network network() {
    return given.withUnits(List.copyOf(units.values()));
  }

  private void choose(boolean forRun) {
    if (units.size() < given.units().size()) {
      Session.check(given, plan); // refuses the name that is used twice
    }
    for (UnitSpec unit : given.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        Structure.of(own.model())
            .filter(structure -> structure.origin().isEmpty())
            .ifPresent(structure -> own.place().blame(() -> begin(own, structure, forRun)));
      }
    }
    while (!searched.isEmpty()) {
      search();
    }
    if (!forRun) { // a connection's source must be a variable of the export
      given
          .sources()
          .forEach(
              (name, read) -> units.computeIfPresent(name, (key, unit) -> showing(unit, read)));
    } else if (plan.accuracy().tolerance() > 0) {
      judgeFixedBases();
      units.values().forEach(this::chargeRoundOff);
    }
  }

  private static UnitSpec showing(UnitSpec unit, List<String> variables) {
    return unit instanceof UnitSpec.OfModel own && ModalForm.of(own.model()).isPresent()
        ? own.exposing(new Names.OneOf(Set.copyOf(variables)))
        : unit;
  }

  private UnitSpec begin(UnitSpec.OfModel unit, Structure structure, boolean forRun) {
    int modes = structure.options.modes();
    boolean optional = modes == 0 && structure.steppable(unit.model());
    if (optional && (!free || structure.body.eigenproblem().isEmpty())) {
      return noted(unit, structure, unit);
    } else if (modes >= structure.size() || (modes == 0 && structure.size() <= Coordinates.SMALL)) {
      var form = new ModalForm(unit, Modes.all(structure.eigenproblem()));
      boolean awkward =
          form.regularised()
              || (!form.decoupled() && (!structure.body.massive() || quick(unit, structure)));
      if (!(optional && awkward) && optional && unit.model().constrained()) {
        SystemWarnings.onStartValues(unit, remarks);
      }
      return noted(unit, structure, optional && awkward ? unit : form.unit());
    } else if (optional && (stepped || quick(unit, structure))) {
      return noted(unit, structure, unit);
    }
    Set<String> fed = given.fedPorts();
    var basis =
        new Basis(
            unit,
            port ->
                modes > 0
                    || !forRun
                    || fed.contains(unit.name() + "." + unit.model().ports().get(port).name()));
    (modes > 0 ? fixed : searched).add(basis);
    return noted(unit, structure, basis.form.unit());
  }

  private UnitSpec noted(UnitSpec unit, Structure structure, UnitSpec chosen) {
    Rounding.warning(structure, duration).ifPresent(text -> remarks.add(unit.place().says(text)));
    units.put(unit.name(), chosen);
    return chosen;
  }

  /** Whether stepping it whole is over in a moment, and loses no digits that matter. */
  private boolean quick(UnitSpec.OfModel unit, Structure structure) {
    return wholeWork(structure) < QUICK && keepsDigits(unit);
  }

  private boolean keepsDigits(UnitSpec.OfModel unit) {
    MassAndStiffness body = Structure.of(unit.model()).orElseThrow().body;
    return RoundOff.worstDrift(body.highestFrequency(), body.stiffness) * duration < tolerance / 10;
  }

  private double wholeWork(Structure structure) {
    double highest = structure.body.highestFrequency();
    double rate = highest * (1 + structure.rayleigh.stiffness() * highest);
    return wholeWork(structure, rate);
  }

  /** About how many multiplications it takes to follow motion of this rate in all rows. */
  private double wholeWork(Structure structure, double rate) {
    double entries = structure.eigenproblem().entries() + 2.0 * structure.size();
    return Math.max(Plan.DEFAULT_ROWS, rate * duration / TURN) * SOLVES * entries;
  }

  /**
   * Grows the bases until two runs agree, or one unit leaves the search, which then starts anew.
   */
  private void search() {
    if (CheckRuns.runsOnce(given, plan)) {
      UnitSpec unit = searched.get(0).unit;
      throw unit.place()
          .error(
              "with check = false the FMUs run only once, but choosing the modes of unit %s needs pilot runs; give their number, such as modes = 40"
                  .formatted(unit.name()));
    }
    double expected = 1;
    double before = Double.NaN;
    BasisPilots.Pilot coarse = pilot(expected);
    while (true) {
      for (Basis basis : searched) {
        if (givesWay(basis)) {
          searched.remove(basis);
          return;
        }
      }
      grow(searched);
      BasisPilots.Pilot fine = pilot(expected);
      BasisPilots.Distance distance = BasisPilots.between(coarse, fine);
      double ratio = ratio(distance.energy(), before);
      double found = remainder(distance.energy(), ratio);
      if (found <= tolerance / 2) {
        error += found;
        BasisPilots.unsettled(coarse, fine, Math.max(tolerance, Extremes.RESOLVED))
            .ifPresent(remarks::add);
        searched.clear();
        return;
      } else if (searched.stream().allMatch(basis -> stalls(basis, found, ratio))) {
        giveUp(distance, ratio);
        return;
      }
      coarse = fine;
      before = distance.energy();
      expected = before * ratio * ratio;
    }
  }

  /** A pilot's own error must not hide the difference that is expected. */
  private BasisPilots.Pilot pilot(double expected) {
    return pilots.run(network(), Math.max(Math.max(1e-14, tolerance / 8), expected / 1000));
  }

  private void grow(List<Basis> bases) {
    for (Basis basis : bases) {
      if (basis.stagesLeft() > 0) {
        basis.grow();
        units.put(basis.unit.name(), basis.form.unit());
      }
    }
  }

  private static double ratio(double difference, double before) {
    return difference < SLOWEST * before ? difference / before : SLOWEST;
  }

  /** The error of the finer of two runs: twice the sum of the differences still to come. */
  private static double remainder(double difference, double ratio) {
    return difference * Math.max(1, 2 * ratio / (1 - ratio));
  }

  /** Takes all modes or the rows, if that is now the cheaper way. */
  private boolean givesWay(Basis basis) {
    Structure structure = basis.structure;
    if (2 * basis.nextCount() > structure.size() && structure.size() <= MODEST) {
      complete(basis);
      return true;
    } else if (4 * basis.work(basis.nextCount()) > wholeWork(structure)
        && structure.steppable(basis.unit.model())
        && keepsDigits(basis.unit)) {
      units.put(basis.unit.name(), basis.unit);
      return true;
    }
    return false;
  }

  private void complete(Basis basis) {
    basis.complete();
    units.put(basis.unit.name(), basis.form.unit());
  }

  private boolean stalls(Basis basis, double found, double ratio) {
    return basis.stagesLeft() == 0
        || (basis.count() >= Math.max(PATIENCE, 4 * basis.width())
            && found < USELESS
            && found * Math.pow(ratio, basis.stagesLeft() + 1) > tolerance);
  }

  /**
   * The unit with the most error gets all its modes or rows if it can; else all keep their bases.
   */
  private void giveUp(BasisPilots.Distance distance, double ratio) {
    Basis worst = searched.get(0);
    for (Basis basis : searched) {
      worst = share(distance, basis) > share(distance, worst) ? basis : worst;
    }
    Structure structure = worst.structure;
    double work = wholeWork(structure, structure.body.highestFrequency());
    boolean linked = given.linkedPorts().map(Network::unitOf).anyMatch(worst.unit.name()::equals);
    if (structure.size() <= MODEST && !linked) { // no step need follow its highest modes
      complete(worst);
      searched.remove(worst);
    } else if (structure.steppable(worst.unit.model())
        && (share(distance, worst) > USELESS || (work < AFFORDABLE && keepsDigits(worst.unit)))) {
      units.put(worst.unit.name(), worst.unit);
      searched.remove(worst);
    } else {
      double found = remainder(distance.energy(), ratio);
      error += found;
      remarks.add(
          shortfall(
              searched,
              found,
              remainder(distance.ports(), ratio),
              "the mesh's highest modes ring, and more damping or a smoother load would calm"
                  + " them"));
      searched.clear();
    }
  }

  private static double share(BasisPilots.Distance distance, Basis basis) {
    return Objects.requireNonNull(distance.byUnit().get(basis.unit.name()));
  }

  private String shortfall(List<Basis> bases, double found, double atPorts, String advice) {
    List<String> sizes =
        bases.stream().map(basis -> basis.count() + " modes for " + basis.unit.name()).toList();
    return "%s: with %s, the error is about %s in the energy norm, and %s at the ports; %s"
        .formatted(
            plan.accuracy().tolerance() > 0
                ? "the tolerance of " + Numbers.text(tolerance) + " is not met"
                : "the reduction has not converged",
            Names.some(sizes, 4),
            Numbers.text(found, 2),
            Numbers.text(atPorts, 2),
            advice);
  }

  /** Two larger bases tell the error of those that the user has fixed. */
  private void judgeFixedBases() {
    if (fixed.isEmpty() || CheckRuns.runsOnce(given, plan)) {
      return;
    }
    List<ModalForm> forms = fixed.stream().map(basis -> basis.form).toList();
    BasisPilots.Pilot[] runs = new BasisPilots.Pilot[3];
    for (int i = 0; i < runs.length; i++) {
      for (Basis basis : i == 0 ? List.<Basis>of() : fixed) {
        basis.grow();
        units.put(basis.unit.name(), basis.form.unit());
      }
      runs[i] = pilot(0);
    }
    BasisPilots.Distance own = BasisPilots.between(runs[0], runs[2]);
    BasisPilots.Distance last = BasisPilots.between(runs[1], runs[2]);
    double ratio = ratio(last.energy(), BasisPilots.between(runs[0], runs[1]).energy());
    BasisPilots.unsettled(runs[0], runs[2], Math.max(tolerance, Extremes.RESOLVED))
        .ifPresent(remarks::add);
    boolean exact = fixed.stream().allMatch(basis -> basis.form.modes.complete());
    for (int i = 0; i < forms.size(); i++) {
      fixed.get(i).form = forms.get(i);
      units.put(fixed.get(i).unit.name(), forms.get(i).unit());
    }
    double found = own.energy() + (exact ? tolerance / 8 : remainder(last.energy(), ratio));
    error += found;
    if (plan.accuracy().spoiltBy(error)) {
      double atPorts = own.ports() + (exact ? 0 : remainder(last.ports(), ratio));
      remarks.add(shortfall(fixed, found, atPorts, "give more modes, or leave them to the master"));
    }
  }

  private void chargeRoundOff(UnitSpec unit) {
    if (unit instanceof UnitSpec.OfModel own && plan.controlled()) {
      double lost = ModalForm.of(own.model()).map(form -> form.roundOff(duration)).orElse(0.0);
      error += lost;
      if (plan.accuracy().spoiltBy(error) && !plan.accuracy().spoiltBy(error - lost)) {
        remarks.add(
            unit.place()
                .says(
                    ("the tolerance of %s may not be met: the stiffnesses of unit %s differ so much"
                            + " that round-off can reach %s")
                        .formatted(Numbers.text(tolerance), unit.name(), Numbers.text(error, 2))));
      }
    }
  }
}
