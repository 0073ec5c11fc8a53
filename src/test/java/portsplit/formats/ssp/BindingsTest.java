package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.formats.ssp.Ssd.adder;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.connector;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.entry;
import static portsplit.formats.ssp.Ssd.parameter;
import static portsplit.formats.ssp.Ssd.real;
import static portsplit.formats.ssp.Ssd.run;
import static portsplit.formats.ssp.Ssd.set;
import static portsplit.formats.ssp.Ssd.system;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.ssp.Ssd.Outcome;

class BindingsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void buildFmus() throws IOException {
    adder(folder, "adder", "");
    try (var fmu = FileSystems.newFileSystem(folder.resolve("adder.fmu"))) {
      Files.createDirectory(fmu.getPath("resources"));
      Files.writeString(fmu.getPath("resources/own.ssv"), set(real("k", 6)));
    }
  }

  @Test
  void withAMappingOnlyTheMappedValuesApply() throws IOException {
    String values = set(real("a.k", 7), real("other", 3), real("spare", 1));
    String entries =
        entry("other", "a.u") + entry("other", "b.k") + entry("lost", "b.u") + entry("", "b.u");
    Outcome outcome =
        run(
            folder,
            binding("", values, entries)
                + elements(component("a", "adder"), component("b", "adder")));
    assertThat(outcome.row()).containsEntry("a.y", 3.0).containsEntry("b.y", 3.0);
    assertThat(outcome.warnings())
        .contains(
            "mapping leaves out have no effect: a.k\n",
            "not in the parameter set have no effect: lost\n")
        .doesNotContain("spare");
  }

  @Test
  void aPrefixComesBeforeTheMapping() throws IOException {
    String binding = binding("prefix='x.'", set(real("k", 7)), entry("x.k", "a.k"));
    assertThat(run(folder, binding + elements(component("a", "adder"))).get("a.y")).isEqualTo(7);
  }

  @Test
  void laterAndOuterBindingsTakePrecedence() throws IOException {
    String own = binding(real("k", 1)) + binding(real("k", 2));
    String inner =
        system(
            "sub",
            binding(real("b.k", 3), real("c.k", 3)),
            elements(
                component("a", "adder", own),
                component("b", "adder", own),
                component("c", "adder", own)));
    Outcome outcome = run(folder, binding(real("sub.c.k", 4)) + elements(inner));
    assertThat(outcome.row())
        .containsAllEntriesOf(Map.of("sub_a.y", 2.0, "sub_b.y", 3.0, "sub_c.y", 4.0));
    assertThat(outcome.warnings()).doesNotContain("warning");
  }

  @Test
  void aConnectionOverridesWhatIsBoundAtItsEnd() throws IOException {
    String inner =
        system(
            "sub",
            connector("p", "parameter", ""),
            binding(real("p", 3)),
            elements(component("a", "adder")),
            connection(".p", "a.k"));
    Outcome outcome = run(folder, binding(real("sub.a.k", 4)) + elements(inner));
    assertThat(outcome.get("sub_a.y")).isEqualTo(3);
    assertThat(outcome.warnings()).contains("a connection overrides have no effect: sub.a.k");
  }

  @Test
  void oneNameCanMeanSeveralVariables() throws IOException {
    String both =
        elements(component("B.C", "adder"), system("B", elements(component("C", "adder"))));
    Outcome outcome = run(folder, binding(real("B.C.k", 5)) + both);
    assertThat(outcome.row()).containsEntry("B_C.y", 5.0).containsEntry("B_C_2.y", 5.0);
    assertThat(outcome.warnings()).contains("B.C is the unit B_C_2");
  }

  @Test
  void aSourceCanBeInsideTheComponent() throws IOException {
    String binding = binding("source='resources/own.ssv' sourceBase='component'", "", "");
    assertThat(run(folder, elements(component("a", "adder", binding))).get("a.y")).isEqualTo(6);
  }

  @Test
  void whatHasNoEffectIsNamed() throws IOException {
    String binding =
        binding(
            real("a.y", 1),
            real("p", 1),
            real("a.k", 1),
            real("a.k", 2),
            parameter("blob", "<Binary value='00'/>"));
    Outcome outcome =
        run(folder, connector("p", "parameter", "") + binding + elements(component("a", "adder")));
    assertThat(outcome.get("a.y")).isEqualTo(2);
    assertThat(outcome.warnings())
        .contains(
            "the FMU computes have no effect: a.y",
            "reach no variable have no effect: p",
            "for a name have no effect: a.k",
            "match no variable have no effect: blob");
  }
}
