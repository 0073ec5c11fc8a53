package portsplit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import portsplit.model.Internal;
import portsplit.model.Version;

/** The shape of the code: which way imports run, and what is public. */
class LayoutTest {
  private static final Path SOURCES = Path.of("src/main/java/portsplit");
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (?:static )?portsplit\\.(?:([a-z][a-z0-9.]*)\\.)?[A-Z]\\w*");

  /**
   * Each layer may import only those before it. "" is the root package. A subpackage that is not
   * listed belongs to its parent's layer.
   */
  private static final List<String> LAYERS =
      List.of(
          "algebra",
          "model",
          "solver",
          "master.unit",
          "master",
          "verdict",
          "input",
          "input.matlab",
          "input.matrix",
          "input.table",
          "fmi",
          "fmi.description",
          "fmi.archive",
          "fmi.host",
          "fmi.instance",
          "units",
          "network",
          "analysis",
          "export",
          "export.modelica",
          "formats.toml",
          "formats.ssp",
          "formats.osp",
          "formats",
          "system",
          "report",
          "results",
          "",
          "study",
          "cli");

  private static List<Path> sources() throws IOException {
    try (Stream<Path> files = Files.walk(SOURCES)) {
      return files.filter(file -> file.toString().endsWith(".java")).sorted().toList();
    }
  }

  /** The sources of a package and of its subpackages. */
  private static List<Path> sourcesIn(String folder) throws IOException {
    List<Path> files =
        sources().stream().filter(f -> f.startsWith(SOURCES.resolve(folder))).toList();
    assertThat(files).as(folder).isNotEmpty();
    return files;
  }

  /** The place of a package in {@link #LAYERS}. */
  private static int layer(String name) {
    if (LAYERS.contains(name)) {
      return LAYERS.indexOf(name);
    }
    assertThat(name).as("a package that is in no layer").contains(".");
    return layer(name.substring(0, name.lastIndexOf('.')));
  }

  @Test
  void importsRunOneWay() throws IOException {
    for (Path file : sources()) {
      int own =
          layer(SOURCES.relativize(file.getParent()).toString().replace(File.separatorChar, '.'));
      // Every layer may mark itself as internal.
      Matcher imports =
          IMPORT.matcher(Files.readString(file).replace("import portsplit.model.Internal;", ""));
      while (imports.find()) {
        assertThat(layer(Objects.requireNonNullElse(imports.group(1), "")))
            .as("%s: %s", file, imports.group())
            .isLessThanOrEqualTo(own);
      }
    }
  }

  @Test
  void theMasterKnowsNothingOfFilesXmlNativeCodeOrModels() throws IOException {
    for (Path file : sourcesIn("master")) {
      assertThat(Files.readString(file))
          .as("%s", file)
          .doesNotContain(
              "java.io.",
              "java.nio.",
              "javax.xml.",
              "com.sun.jna.",
              "solver.Solver;",
              "model.Model;",
              "model.Matrices;");
    }
  }

  @Test
  void fmiKnowsNeitherTheMasterNorNumerics() throws IOException {
    for (Path file : sourcesIn("fmi")) {
      assertThat(Files.readString(file))
          .as("%s", file)
          .doesNotContain(
              "portsplit.master.",
              "portsplit.solver.",
              "portsplit.algebra.",
              "org.ejml.",
              "model.UnitSpec;",
              "model.Method;");
    }
  }

  @Test
  void eachPackageStatesItsJobAndItsNullness() throws IOException {
    for (Path folder : sources().stream().map(Path::getParent).distinct().toList()) {
      assertThat(folder.resolve("package-info.java"))
          .content()
          .startsWith("/**")
          .contains("@NullMarked");
    }
  }

  /** A line may be added to api.txt, but never changed or removed once it is released. */
  @Test
  void thePublicApiIsTheListedOne() throws Exception {
    List<String> api = new ArrayList<>();
    for (Path file : sources()) {
      String name =
          SOURCES
              .getParent()
              .relativize(file)
              .toString()
              .replace(File.separatorChar, '.')
              .replace(".java", "");
      if (!name.endsWith("package-info")) {
        describe(Class.forName(name, false, getClass().getClassLoader()), api);
      }
    }
    assertThat(String.join("\n", api) + "\n")
        .isEqualTo(Files.readString(Path.of("src/test/resources/api.txt")));
  }

  private static boolean open(AnnotatedElement element, int modifiers) {
    return Modifier.isPublic(modifiers) && !element.isAnnotationPresent(Internal.class);
  }

  private static void describe(Class<?> type, List<String> api) {
    if (!open(type, type.getModifiers()) || type.getPackage().isAnnotationPresent(Internal.class)) {
      return;
    }
    api.add(type.getName());
    Stream.of(
            Arrays.stream(type.getDeclaredFields())
                .filter(f -> open(f, f.getModifiers()))
                .map(f -> f.getName()),
            Stream.concat(
                    Arrays.stream(type.getDeclaredConstructors()),
                    Arrays.stream(type.getDeclaredMethods()))
                .filter(m -> open(m, m.getModifiers()))
                .map(
                    m ->
                        m.toGenericString()
                            .replaceAll("public |final |abstract |(\\w+\\.(?!\\.))+", "")))
        .flatMap(members -> members)
        .sorted()
        .forEach(member -> api.add("  " + member));
    Arrays.stream(type.getDeclaredClasses()).forEach(inner -> describe(inner, api));
  }

  @Test
  void theVersionIsThatOfThePom() throws IOException {
    assertThat(Files.readString(Path.of("pom.xml")))
        .contains("<artifactId>portsplit</artifactId>\n  <version>" + Version.NUMBER + "<");
  }
}
