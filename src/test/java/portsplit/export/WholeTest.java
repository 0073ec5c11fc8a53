package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.master.Scheme;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseUnit;
import portsplit.testing.Host;

class WholeTest {
  @TempDir Path folder;

  private Host exported(String name) throws IOException {
    return new Host(Files.readAllBytes(folder.resolve(name)), Host.CO_SIMULATION, folder);
  }

  @Test
  void isTheMidpointRuleOnTheAssembledSystem() throws IOException {
    Samples system = Samples.network(1, 1, 1).sine("e.head", 2, 0.7);
    Map<String, Double> expected = system.dense.reference(Scheme.MIDPOINT, "", 0.05, 2);
    try (Host whole = new Host(system.whole(), Host.CO_SIMULATION, folder).start(0)) {
      assertThat(whole.names().stream().filter(name -> name.endsWith(".u")))
          .containsExactly("a.port4.u", "c.tail.u", "e.head.u");
      for (int i = 0; i < 40; i++) {
        whole.set("e.head.u", 2 * Math.sin(2 * Math.PI * 0.7 * (i + 0.5) * 0.05));
        whole.step(i * 0.05, 0.05);
      }
      assertThat(Cases.distance(expected, whole.values(""))).isLessThan(1e-11);
      assertThat(whole.get("dissipated")).isCloseTo(system.dense.dissipated, within(1e-10));
    }
  }

  @Test
  void mayHaveNoOpenPort() throws IOException {
    Samples system =
        new Samples()
            .unit("a", DenseUnit.randomChain(new Random(1), 2, true, false), 1)
            .unit("b-2", DenseUnit.spring(4), 1)
            .couple("b-2.head", "a.head", 1)
            .couple("b-2.tail", "a.tail", 1);
    Map<String, Double> expected = system.dense.reference(Scheme.MIDPOINT, "", 0.1, 1);
    expected.put("b_2.stretch", expected.remove("b-2.stretch"));
    try (Host whole = new Host(system.whole(), Host.CO_SIMULATION, folder).start(0)) {
      assertThat(Cases.distance(expected, whole.steps(10, 0.1).values(""))).isLessThan(1e-12);
    }
  }

  @Test
  void carriesConstantInputsAndWarnsOfOthers() throws IOException {
    Cli cli = Cli.ok("export", Cases.system("shaker"), "--out", folder, "--whole");
    assertThat(cli.err()).contains("does not carry the signal on circuit.source");
    try (Host whole = exported("system.fmu")) {
      assertThat(whole.get("load.tail.u")).isEqualTo(-0.25);
      assertThat(whole.get("circuit.source.u")).isZero();
    }
    Path system =
        Files.writeString(
            folder.resolve("s.toml"), "run = {step = 1, stop = 1}\nunits.w.fmu = 'system.fmu'");
    assertThat(Cli.ok("check", system).err()).contains("w.load.tail.u has the start value -0.25");
    assertThat(Cli.ok("check", folder.resolve("system.fmu")).err()).isEmpty();
  }

  @Test
  void warnsWhenOnlyTheWholeIsLarge() throws IOException {
    Cli cli =
        Cli.ok(
            "export",
            Cases.system("singlerate"),
            "--out",
            folder,
            "--whole",
            "--set=left.masses=2600",
            "--set=right.masses=2600");
    assertThat(cli.err()).contains("the whole system is large").doesNotContain("left is large");
    try (Host whole = exported("system.fmu")) {
      assertThat(whole.names()).contains("left.q[3]").doesNotContain("left.q[4]");
    }
  }
}
