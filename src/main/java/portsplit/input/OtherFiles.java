package portsplit.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import portsplit.model.InputException;
import portsplit.model.Place;

/** Recognises files that people take for a model, so that a refusal can call them what they are. */
public final class OtherFiles {
  private static final int LOOKED_AT = 1 << 16;

  /** The pattern is sought in the start of the file, in any letter case. */
  private record Kind(String pattern, String name) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("\\A.NUMPY", "a NumPy array; save the matrices with scipy.io.savemat"),
          new Kind(
              "\\APK\\x03\\x04",
              "a zip archive; unpack it, or if it is an FMU, name it with fmu ="),
          new Kind(
              "^# (Created by Octave|type: (sparse )?matrix)",
              "in Octave's text format; save it with -v7"),
          new Kind(
              "^\\*(node|element|heading)\\s*(,|$)",
              "a finite-element input deck; have Abaqus or CalculiX write its matrices"),
          new Kind(
              "^\\s*\\.(end|ends|subckt|tran|ac|op|model)\\b(?!\\s*=)"
                  + "|(^[RLC]\\w* +\\w+ +\\w+ +[-+.0-9]\\S*\\s+){2}",
              "a SPICE netlist; give the circuit's matrices E, A and B, or an FMU of it"),
          new Kind(
              "^#\\s*[kmg]?hz\\s+[syzgh]\\b",
              "a Touchstone file of measured frequencies; fit a state-space model to it first"),
          new Kind(
              "^\\s*end\\s+\\w+\\s*;",
              "Modelica source; export it as an FMU, and name it with fmu ="),
          new Kind(
              "^function\\s.*=", "a MATLAB function; run it, and save the matrices that it gives"));

  private OtherFiles() {}

  /** A refusal for the file, if it is of a known kind. */
  private static Optional<String> refusal(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(LOOKED_AT), StandardCharsets.ISO_8859_1);
      return KINDS.stream()
          .filter(kind -> Pattern.compile("(?im)" + kind.pattern).matcher(head).find())
          .map(kind -> "is " + kind.name)
          .findFirst();
    } catch (IOException e) {
      return Optional.empty(); // its reader has said why
    }
  }

  /** Reads a file. If that fails and the file is of a known kind, the refusal says that instead. */
  public static <T> T explaining(Path file, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (InputException e) {
      throw refusal(file).map(Place.of(file)::error).orElse(e);
    }
  }
}
