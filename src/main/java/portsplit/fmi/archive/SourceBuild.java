package portsplit.fmi.archive;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import portsplit.model.Failures;
import portsplit.model.InputException;
import portsplit.model.Place;

/** Compiles an unpacked FMU that has sources, but no binary for this platform. */
final class SourceBuild {
  static final String REMEDY = "ask its maker for a binary, or build one as its documentation says";

  /** The standard's headers, which the importer supplies. */
  private static final Map<String, List<String>> HEADERS =
      Map.of(
          "fmi2.h", List.of("fmi2Functions.h", "fmi2FunctionTypes.h", "fmi2TypesPlatform.h"),
          "fmi3.h", List.of("fmi3Functions.h", "fmi3FunctionTypes.h", "fmi3PlatformTypes.h"));

  /** The libraries of this process by a digest of their sources, so that each is built once. */
  private static final Map<String, Path> BUILT = new HashMap<>();

  private final Path sources;
  private final BuildDescription build;
  private final Place fmu;

  /**
   * @param sources the folder of that name in a temporary copy of the FMU
   */
  SourceBuild(Path sources, BuildDescription build, Place fmu) {
    this.sources = sources;
    this.build = build;
    this.fmu = fmu;
  }

  /** A library of this copy's own, so that its global variables are not shared. */
  Path binary(Map<String, String> environment, Consumer<String> warnings) {
    String lack = "has no binary for this platform, " + Platform.host();
    CCompiler compiler =
        CCompiler.find(environment)
            .orElseThrow(
                () ->
                    fmu.error(
                        lack
                            + ", and its sources need a C compiler; install gcc or clang, or name"
                            + " one in the variable CC"));
    try {
      Path library = library(compiler);
      Path copy = Files.createDirectories(sources.resolve("compiled")).resolve(name());
      Files.copy(library, copy, StandardCopyOption.REPLACE_EXISTING);
      String unused =
          build.options().isEmpty()
              ? ""
              : ", but without its compilerOptions " + String.join(" ", build.options());
      warnings.accept(
          fmu.says("%s, so its sources were compiled with %s%s".formatted(lack, compiler, unused)));
      return copy;
    } catch (IOException e) {
      throw Failures.writing(sources, e);
    } catch (InputException e) {
      String causes =
          String.valueOf(e.getMessage()).replace(sources.getParent() + File.separator, "");
      throw fmu.error(
          "%s, and %s failed on its sources; %s, or name another compiler in the variable CC:\n  %s"
              .formatted(lack, compiler, REMEDY, causes));
    }
  }

  private static String name() {
    return "model." + Platform.host().extension();
  }

  private Path library(CCompiler compiler) throws IOException {
    String key = compiler.command() + digest(withoutStandardHeaders());
    synchronized (BUILT) {
      Path library = BUILT.get(key);
      if (library == null) {
        try (var work = new TemporaryFolder()) {
          Path made = compile(compiler, work.path());
          // This folder stays until the process ends.
          library = Files.move(made, new TemporaryFolder().path().resolve(name()));
        }
        BUILT.put(key, library);
      }
      return library;
    }
  }

  /** The files, less copies of the standard's headers, which would put a prefix on each name. */
  private List<Path> withoutStandardHeaders() throws IOException {
    List<Path> kept = new ArrayList<>();
    try (Stream<Path> all = Files.walk(sources)) {
      for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
        String name = String.valueOf(file.getFileName());
        if (HEADERS.values().stream().anyMatch(names -> names.contains(name))) {
          // Emptied and not removed, since a source may name it by a path.
          Files.writeString(file, "#include <" + name + ">\n");
        } else if (!file.startsWith(sources.resolve("compiled"))) {
          kept.add(file);
        }
      }
    }
    return kept;
  }

  private String digest(List<Path> files) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      var names = new StringBuilder(build.toString());
      for (Path file : files) {
        names.append('\n').append(file).append(' ').append(Files.size(file));
        digest.update(Files.readAllBytes(file));
      }
      digest.update(
          names.toString().replace(sources.toString(), "").getBytes(StandardCharsets.UTF_8));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private Path compile(CCompiler compiler, Path work) throws IOException {
    for (Map.Entry<String, List<String>> header : HEADERS.entrySet()) {
      try (InputStream in = SourceBuild.class.getResourceAsStream(header.getKey())) {
        byte[] text = Objects.requireNonNull(in).readAllBytes();
        for (String name : header.getValue()) {
          Files.write(work.resolve(name), text);
        }
      }
    }
    List<Path> objects = new ArrayList<>();
    for (BuildDescription.Source source : build.sources()) {
      // The compiler is given a file of ours that includes the source, so it never reads a name
      // or a definition from the archive as an option.
      String stem = "portsplit" + objects.size();
      Path entry = work.resolve(stem + (source.cpp() ? ".cpp" : ".c"));
      String path = source.file().toAbsolutePath().toString().replace(File.separatorChar, '/');
      Files.writeString(entry, source.definitions() + "#include \"" + path + "\"\n");
      List<Path> includes = new ArrayList<>(List.of(work));
      includes.addAll(source.includes());
      includes.addAll(List.of(sources, sources.resolve("include")));
      Path object = work.resolve(stem + ".o");
      compiler.compile(entry, includes, object);
      objects.add(object);
    }
    Path library = work.resolve(name());
    compiler.link(
        objects, build.sources().stream().anyMatch(BuildDescription.Source::cpp), library);
    return library;
  }
}
