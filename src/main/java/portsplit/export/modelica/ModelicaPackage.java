package portsplit.export.modelica;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import portsplit.export.ExchangeFmu;
import portsplit.export.Exporter;
import portsplit.master.Plan;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.model.Version;

/** A system as a Modelica package, with the script that loads it into OpenModelica. */
public final class ModelicaPackage {
  public static final String SCRIPT = "import.mos";

  /** A script cannot tell where it lies, and the package must be this export's, not a namesake. */
  private static final String LOADER =
      """
      // Loads the package %1$s, from the current folder or from where it was exported.
      echo(false);
      if not existClass(Modelica) then
        loadModel(Modelica, {"4.0.0", "default"});
      end if;
      portsplitFile := "";
      for portsplitFolder in {%2$s, "."} loop
        if regularFileExists(portsplitFolder + "/%1$s/package.mo") then
          if regexBool(readFile(portsplitFolder + "/%1$s/package.mo"), "%3$s") then
            portsplitFile := portsplitFolder + "/%1$s/package.mo";
          end if;
        end if;
      end for;
      if portsplitFile == "" then
        print("Cannot find the package %1$s of this script. Change to its folder with cd(...).\\n");
      elseif loadFile(portsplitFile) then
        print("Loaded the package %1$s.\\n");
      end if;
      print(getErrorString());
      echo(true);
      """;

  /** What omc has at the top level. A package with one of these names does not load. */
  private static final String BUILT_IN =
      """
      Complex ModelicaServices OpenModelica Clock Connections Correlation
      Distribution DynamicSelect SimulationResult Subtask Uncertainty acos activeState
      actualStream array asin atan atan2 backSample ceil change classDirectory cos cosh cross
      delay diagonal div edge exp firstTick floor hold homotopy identity initialState inStream
      integer interval linspace log log10 matrix min mod ndims noClock noEvent ones outerProduct
      pre previous print product promote reinit rem rooted sample scalar semiLinear shiftSample sign
      sin sinh skew smooth spatialDistribution sqrt subSample sum superSample symmetric tan tanh
      terminal ticksInState timeInState transition transpose vector
      """;

  private final String name;
  private final Network network;
  private final Plan plan;
  private final Map<String, Component> components = new LinkedHashMap<>();

  /**
   * For a network whose wiring has been checked.
   *
   * @param note hears of each name that had to change
   * @param warn hears of each unit that gets no component
   */
  public ModelicaPackage(
      String system, Network network, Plan plan, Consumer<String> note, Consumer<String> warn) {
    this.network = network;
    this.plan = plan;
    name = new Scope(BUILT_IN.split("\\s+")).claim(system);
    List<UnitSpec.OfModel> units = new ArrayList<>();
    List<String> obstacles = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      obstacle(unit)
          .ifPresentOrElse(
              why ->
                  obstacles.add(
                      unit.place()
                          .says("unit " + unit.name() + " gets no Modelica component: " + why)),
              () -> units.add((UnitSpec.OfModel) unit));
    }
    if (units.isEmpty()) {
      throw new InputException(String.join("\n", obstacles));
    }
    obstacles.forEach(warn);
    if (!obstacles.isEmpty()) {
      warn.accept(
          "so %s.%s is partial: extend it, and add those units with their links and inputs"
              .formatted(name, ExampleWriter.NAME));
    }
    Map<String, String> names =
        new Scope(ExampleWriter.NAME).claim(units.stream().map(UnitSpec::name).toList());
    renamed(system, name, note);
    for (UnitSpec.OfModel unit : units) {
      var component = new Component(unit, names.getOrDefault(unit.name(), ""));
      components.put(unit.name(), component);
      renamed(unit.name(), component.name, note);
      for (int i = 0; i < component.connectors.size(); i++) {
        Connector connector = component.connectors.get(i);
        String port = unit.model().ports().get(i).name();
        if (!connector.name().equals(connector.takes() == null ? port + "_u" : port)) {
          renamed(unit.name() + "." + port, component.name + "." + connector.name(), note);
        }
      }
    }
  }

  private static void renamed(String given, String name, Consumer<String> note) {
    if (!given.equals(name)) {
      note.accept("In Modelica, " + given + " is named " + name);
    }
  }

  private static Optional<String> obstacle(UnitSpec unit) {
    if (!(unit instanceof UnitSpec.OfModel own)) {
      return Optional.of(
          "it is an FMU already; use the model that it was made from, or import it with importFMU");
    } else if (Exporter.isLarge(List.of(own))) {
      return Optional.of(
          ("with %s states it has no Model Exchange; split it into smaller units or reduce it, or"
                  + " couple its FMU by Co-Simulation, as portsplit run does")
              .formatted(own.model().states().size()));
    } else if (own.model().constrained()) {
      return Optional.of(
          "with algebraic states it has no Model Exchange; give each node a mass or each state a"
              + " store, or couple its FMU by Co-Simulation, as portsplit run does");
    }
    return Optional.empty();
  }

  /** The files by their paths in the folder that they are for. */
  public Map<String, byte[]> files(Exporter exporter, Path folder) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    List<String> classes = new ArrayList<>();
    Nominals nominals = Nominals.of(components, network, plan);
    for (Component component : components.values()) {
      ExchangeFmu fmu = exporter.forExchange(component.unit);
      String home = "Resources/FMUs/" + component.name;
      fmu.files().forEach((path, bytes) -> files.put(name + "/" + home + "/" + path, bytes));
      classes.add(ComponentWriter.write(component, fmu, nominals, Literals.resource(name, home)));
    }
    var example = new ExampleWriter(name, network, plan, components);
    classes.add(0, example.write());
    example.drives.tables.forEach((path, text) -> files.put(name + "/" + path, utf8(text)));
    String body = String.join("\n", classes).indent(2).replaceAll("(?m) +$", "");
    String revision = UUID.nameUUIDFromBytes(utf8(body + example.drives.tables)).toString();
    String text =
        """
        within;
        package %1$s "Exported by %2$s"
          extends Modelica.Icons.Package;

        %3$s
        %4$s
          annotation(uses(Modelica(version = "4.0.0")), revisionId = "%5$s");
        end %1$s;
        """
            .formatted(name, Version.TOOL, body, binding(), revision);
    files.put(name + "/package.mo", utf8(text));
    String home = Literals.string(folder.toAbsolutePath().normalize().toString());
    files.put(SCRIPT, utf8(LOADER.formatted(name, home, revision)));
    return files;
  }

  /** The C stands in the annotation itself: omc cannot include from a path with $ or a quote. */
  private static String binding() {
    return resource("Internal.mo")
        .indent(2)
        .replaceAll("(?m) +$", "")
        .formatted(
            ExchangeFmu.FIRST_PARAMETER,
            ExchangeFmu.FIRST_INPUT,
            ExchangeFmu.ENERGY,
            Literals.string("\n" + resource("binding.c")));
  }

  private static String resource(String file) {
    try (InputStream in = ModelicaPackage.class.getResourceAsStream(file)) {
      return new String(Objects.requireNonNull(in, file).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
