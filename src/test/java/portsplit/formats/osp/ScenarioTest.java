package portsplit.formats.osp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** OSP's rates, sources and scenarios. */
class ScenarioTest extends ForeignRuns {
  private Path system() throws IOException {
    Path fmu =
        new TinyFmu("a b")
            .input("u", 1)
            .state("x", 0)
            .output("calls")
            .equations("der_x = u")
            .hook(Hook.ON_STEP, "calls++")
            .pack(folder);
    return Files.writeString(
        folder.resolve("OspSystemStructure.xml"),
        """
        <OspSystemStructure><EndTime>2</EndTime><BaseStepSize>0.125</BaseStepSize><Simulators>
        <Simulator name='my a' source='%1$s'/><Simulator name='b' source='%1$s'/><Simulator name='slow' source='%1$s' stepSize='0.5'/></Simulators>
        <Connections><VariableConnection><Variable simulator='slow' name='calls'/><Variable simulator='b' name='u'/></VariableConnection></Connections>
        </OspSystemStructure>
        """
            .formatted(fmu.toUri()));
  }

  private Cli play(Path system, String scenario) throws IOException {
    Path file = Files.writeString(folder.resolve("s.json"), scenario.replace('\'', '"'));
    return run(system, "--in-process --set run.scenario=" + file);
  }

  @Test
  void eachSimulatorHasItsRate() throws IOException {
    assertThat(ok(system(), "--in-process").err()).isEmpty();
    assertThat(last()).containsEntry("slow.calls", 4.0).containsEntry("b.calls", 16.0);
    assertThat(last().get("b.x")).isCloseTo(0.5 * (1 + 2 + 3), within(1e-12));
  }

  @Test
  void eventsOverrideBiasAndResetUntilTheEnd() throws IOException {
    play(
            system(),
            """
            {'defaults': {'model': 'my a', 'variable': 'u', 'action': 'override'}, 'end': 1.5, 'events': [
              {'time': 0.75, 'action': 'reset'}, {'time': 0.25, 'value': 5}, {'time': 1, 'action': 'bias', 'value': 2},
              {'time': 0.5, 'model': 'b', 'action': 'bias', 'value': 10}]}
            """)
        .fails(0, "");
    assertThat(last().get("my_a.x")).isCloseTo(2 + 0.5 * 4 + 0.5 * 2, within(1e-12));
    assertThat(last().get("b.x")).isCloseTo(3 + 10, within(1e-12));
  }

  @Test
  void whatCannotBePlayedIsNamed() throws IOException {
    Path system = system();
    String event =
        "{'events': [\n"
            + "{'time': 1, 'action': 'override', 'value': 1, 'model': '%s', 'variable': '%s'}]}";
    play(system, event.formatted("b", "u")).fails(2, "s.json:2", "b.u is connected");
    play(system, event.formatted("b", "x")).fails(2, "s.json:2", "b.x");
    play(system, event.formatted("c", "u")).fails(2, "unknown simulator");
    play(system, "{'events': [{'time': 1}]}").fails(2, "has no model");
    play(system, "{'events': [").fails(2, "s.json:1", "is not JSON");
  }
}
