package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import no.ntnu.ihb.fmi4j.FmiStatus;
import no.ntnu.ihb.fmi4j.importer.fmi2.ModelExchangeInstance;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.instance.Slave;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Scheme;
import portsplit.master.unit.Unit;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.network.JointSigns;
import portsplit.system.Engine;
import portsplit.system.Session;
import portsplit.testing.Cases;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;
import portsplit.units.ContractUnit;
import portsplit.units.MomentContractUnit;

/** The packed FMUs in an importer that is not ours. Its native part is for x86-64 only. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class Fmi4jIT {
  /** Runs our master over fmi4j, and returns every value of the rows. */
  private static List<Map<String, Double>> overFmi4j(String name, Network network, Plan plan)
      throws IOException {
    List<Fmi4jSlave> slaves = new ArrayList<>();
    List<Unit> units = new ArrayList<>();
    try {
      for (UnitSpec unit : network.units()) {
        Path file = Cases.system(name).resolveSibling(unit.name() + ".fmu");
        var slave = new Fmi4jSlave(file, plan);
        slaves.add(slave);
        try (Fmu fmu = Fmu.unpack(file)) {
          var description =
              ContractUnit.description(unit.name(), fmu.description(), unit.substeps());
          units.add(
              plan.scheme() == Scheme.MOMENTS
                  ? new MomentContractUnit(
                      description, fmu.description(), slave, unit.substeps(), plan)
                  : new ContractUnit(description, fmu.description(), slave));
        }
      }
      List<Map<String, Double>> rows = new ArrayList<>();
      new Master(JointSigns.apply(network, Map.of()), units, plan)
          .run(row -> rows.add(values(row)), 1);
      slaves.forEach(slave -> assertThat(slave.time()).isCloseTo(plan.stop(), within(1e-14)));
      return rows;
    } finally {
      slaves.forEach(Slave::close);
    }
  }

  private static Map<String, Double> values(Row row) {
    return row.names().stream().collect(Collectors.toMap(name -> name, row::value));
  }

  @ParameterizedTest
  @CsvSource({"singlerate, strang", "multirate, impulse"})
  void theMasterOverFmi4jGivesTheReferenceResult(String name, String scheme) throws IOException {
    try (SystemFile system = SystemFile.read(Cases.system(name), Overrides.NONE)) {
      var rows = overFmi4j(name, system.network(), system.plan().recording(2, List.of("*")));
      assertThat(Cases.distance(Cases.finalState(name, scheme), rows.get(rows.size() - 1)))
          .isLessThan(1e-11);
    }
  }

  /** With rows at every step and at some only, and a shorter last step. */
  @ParameterizedTest
  @CsvSource({
    "strang,",
    "impulse,",
    "midpoint,",
    "jacobi,",
    "gauss-seidel,",
    "moments,",
    "moments, 1e-9"
  })
  void everySchemeMakesOnlyAllowedCallsAndAgreesWithOurImporter(String scheme, Double tolerance)
      throws IOException {
    var changes = new Overrides(scheme, 0.001, 0.0205, null, tolerance, List.of());
    try (SystemFile system = SystemFile.read(Cases.system("shaker"), changes)) {
      for (double interval : new double[] {0, 0.007}) {
        Plan plan = system.plan().recording(interval, List.of("*"));
        List<Map<String, Double>> ours = new ArrayList<>();
        try (var session = new Session(system.network(), plan, Engine.FMU, warning -> {})) {
          session.run(row -> ours.add(values(row)));
        }
        assertThat(overFmi4j("shaker", system.network(), plan))
            .hasSizeGreaterThan(3)
            .isEqualTo(ours);
      }
    }
  }

  @Test
  void modelExchangeIntegratesToTheExactSolution() throws IOException {
    DenseUnit chain = DenseUnit.chain(filled(0.3), filled(50), filled(0.1), true, 50);
    Map<String, Double> exact =
        new DenseSystem().unit("left", chain, 1).initial("left.q[3]", 0.1).exact(1, 20_000);
    try (var fmu = no.ntnu.ihb.fmi4j.importer.fmi2.Fmu.from(new File("fmus/singlerate/left.fmu"))) {
      ModelExchangeInstance model = fmu.asModelExchangeFmu().newInstance("left");
      assertThat(model.simpleSetup()).isTrue();
      double[] x = integrate(model, 53, 4000);
      List<String> names =
          model.getModelDescription().getModelStructure().getDerivatives().stream()
              .map(
                  rate ->
                      model.getModelVariables().getVariables().get(rate.getIndex() - 1).getName())
              .toList();
      var end = new DMatrixRMaj(51, 1);
      for (int i = 0; i < 51; i++) {
        String state = chain.states().get(i);
        end.set(i, exact.get("left." + state));
        assertThat(x[names.indexOf("der(" + state + ")")]).isCloseTo(end.get(i), within(1e-10));
      }
      double left = CommonOps_DDRM.dot(end, CommonOps_DDRM.mult(chain.q(), end, null)) / 2;
      assertThat(x[names.indexOf("der(dissipated)")]).isCloseTo(0.5 - left, within(1e-10));
    }
  }

  private static double[] filled(double value) {
    return DoubleStream.generate(() -> value).limit(25).toArray();
  }

  /** The classical Runge-Kutta method, from 0 to 1 s. */
  private static double[] integrate(ModelExchangeInstance model, int size, int steps) {
    double h = 1.0 / steps;
    double[] x = new double[size];
    double[] slope = new double[size];
    model.enterContinuousTimeMode();
    model.getContinuousStates(x);
    for (int step = 0; step < steps; step++) {
      double[] start = x.clone();
      for (double[] stage : new double[][] {{0, 1}, {0.5, 2}, {0.5, 2}, {1, 1}}) {
        double[] at = new double[size];
        Arrays.setAll(at, i -> start[i] + stage[0] * h * slope[i]);
        model.setTime((step + stage[0]) * h);
        model.setContinuousStates(at);
        assertThat(model.getDerivatives(slope)).isEqualTo(FmiStatus.OK);
        Arrays.setAll(x, i -> x[i] + stage[1] * h / 6 * slope[i]);
      }
    }
    return x;
  }
}
