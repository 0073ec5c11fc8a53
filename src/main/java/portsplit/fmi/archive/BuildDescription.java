package portsplit.fmi.archive;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;

/**
 * What an FMU says of its sources, in sources/buildDescription.xml or in {@code <SourceFiles>}.
 *
 * @param options the compiler options that it asks for, which are never used
 */
record BuildDescription(List<Source> sources, List<String> options) {
  private static final Set<String> SYSTEM_LIBRARIES = Set.of("m", "pthread");

  /**
   * One file to compile.
   *
   * @param definitions lines of C that go before it
   */
  record Source(Path file, boolean cpp, String definitions, List<Path> includes) {}

  /** Empty if the FMU lists no sources for this interface type and platform. */
  static Optional<BuildDescription> read(Path folder, XmlElement side, Place fmu) {
    var build = new BuildDescription(new ArrayList<>(), new ArrayList<>());
    Path file = folder.resolve("buildDescription.xml");
    if (Files.isRegularFile(file)) {
      XmlElement root =
          XmlElement.read(file, new Place(fmu.text() + ": sources/buildDescription.xml"));
      // Some FMUs misname their only model, as two of the Reference-FMUs do.
      List<String> models =
          root.all("BuildConfiguration").stream()
              .map(each -> each.text("modelIdentifier"))
              .distinct()
              .toList();
      String model = models.size() == 1 ? models.get(0) : side.text("modelIdentifier");
      for (String platform : List.of(platform(), "")) {
        for (XmlElement configuration : root.all("BuildConfiguration")) {
          if (build.sources.isEmpty()
              && configuration.text("modelIdentifier").equals(model)
              && configuration.text("platform", "").equals(platform)) {
            build.addConfiguration(folder, configuration);
          }
        }
      }
    }
    if (build.sources.isEmpty()) {
      side.all("SourceFiles", "File").forEach(f -> build.add(folder, f, false, "", List.of()));
    }
    return Optional.of(build).filter(found -> !found.sources.isEmpty());
  }

  /** This machine, as FMI 3.0 names it. */
  private static String platform() {
    String processor = System.getProperty("os.arch", "").replace("amd64", "x86_64");
    Platform host = Platform.host();
    return processor
        + (host == Platform.WIN64 ? "-windows" : host == Platform.DARWIN64 ? "-darwin" : "-linux");
  }

  private void addConfiguration(Path folder, XmlElement configuration) {
    for (XmlElement library : configuration.all("Library")) {
      if (!SYSTEM_LIBRARIES.contains(library.text("name"))) {
        throw cannot(library, "sources that need the library '" + library.text("name") + "'");
      }
    }
    for (XmlElement set : configuration.all("SourceFileSet")) {
      String language = set.text("language", "C").strip().toUpperCase(Locale.ROOT);
      if (!language.matches("C(\\+\\+)? ?\\d*")) {
        throw cannot(set, "sources in the language '" + set.text("language") + "'");
      }
      if (!set.text("compilerOptions", "").isBlank()) {
        options.add(set.text("compilerOptions"));
      }
      List<Path> includes =
          set.all("IncludeDirectory").stream().map(each -> path(folder, each)).toList();
      String definitions = definitions(set);
      set.all("SourceFile")
          .forEach(file -> add(folder, file, language.contains("+"), definitions, includes));
    }
  }

  private static String definitions(XmlElement set) {
    var lines = new StringBuilder();
    for (XmlElement definition : set.all("PreprocessorDefinition")) {
      String name = definition.text("name");
      String value = definition.text("value", "1");
      if (!name.matches("[A-Za-z_]\\w*") || !value.matches("\\P{Cntrl}*(?<!\\\\)")) {
        throw definition.place().error("'" + name + "' is not a macro with a value of one line");
      } else if (!definition.flag("optional")) {
        lines.append("#define ").append(name).append(' ').append(value).append('\n');
      }
    }
    return lines.toString();
  }

  private void add(
      Path folder, XmlElement element, boolean cpp, String definitions, List<Path> includes) {
    Path file = path(folder, element);
    String name = element.text("name");
    if (!Files.isRegularFile(file)) {
      throw element.place().error("the FMU has no source file sources/" + name);
    } else if (name.matches("(?i).*\\.(c|cc|cpp|cxx)")) { // some tools list their headers too
      var source = new Source(file, cpp || !name.matches("(?i).*\\.c"), definitions, includes);
      if (!sources.contains(source)) {
        sources.add(source);
      }
    }
  }

  private static Path path(Path folder, XmlElement element) {
    String name = element.text("name");
    if (!name.matches("[^\\p{Cntrl}\"]*")) {
      throw element.place().error("a source's name cannot hold a quote or a control character");
    }
    return Archive.inside(folder, name, element.place());
  }

  private static RuntimeException cannot(XmlElement element, String what) {
    return element.place().error(what + " cannot be compiled; " + SourceBuild.REMEDY);
  }
}
