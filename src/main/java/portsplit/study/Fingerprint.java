package portsplit.study;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.master.Accuracy;
import portsplit.master.Refinement;
import portsplit.model.Failures;
import portsplit.model.InputException;
import portsplit.model.JointLaw;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * A hash of all that a case's result depends on, taken from the system as it was read: the numbers
 * in its data files count, and comments and paths do not. Records are walked by reflection, so that
 * a component that is added later cannot be forgotten.
 */
final class Fingerprint {
  /**
   * The records' components when the format was released. A later one counts only where it is
   * given, so that the cases stored before it existed are still found.
   */
  private static final Set<String> FIRST_COMPONENTS =
      Set.of(
          """
          units couplings dampers connections inputs remarks a b gain damping from to factor offset
          target signal name model substeps initial expose file origin settings ports energy method
          variable value input output integral sign amplitude frequency inputUnit outputUnit scheme
          step start stop fast interval record place
          """
              .split("\\s+"));

  private static final Map<String, Object> DEFAULTS =
      Map.of("oriented", true, "free", false, "period", 0.0);

  private static final List<Object> NOT_GIVEN =
      List.of(
          Optional.empty(),
          List.of(),
          Set.of(),
          Map.of(),
          "",
          UnitSpec.Implementation.ANY,
          Refinement.FIRST,
          Accuracy.FIXED_STEP,
          Accuracy.FIXED_STEP.freed());

  private final DataOutputStream out;

  private Fingerprint(MessageDigest digest) {
    out =
        new DataOutputStream(
            new BufferedOutputStream(
                new DigestOutputStream(OutputStream.nullOutputStream(), digest)));
  }

  static String of(Object... parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      var fingerprint = new Fingerprint(digest);
      fingerprint.add(List.of(parts));
      fingerprint.out.flush();
      return HexFormat.of().formatHex(digest.digest(), 0, 16);
    } catch (IOException | NoSuchAlgorithmException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void add(@Nullable Object part) throws IOException, ReflectiveOperationException {
    if (part == null || part instanceof Place || part instanceof Predicate) {
      out.writeByte(0); // places and the choice of exposed states change no number
    } else if (part instanceof Model model
        && Structure.of(model).filter(s -> !s.options.equals(Structure.Options.NONE)).isPresent()) {
      Structure structure = Structure.of(model).orElseThrow();
      add(List.of(model.matrices().with(Structure.Options.NONE), structure.options));
    } else if (part instanceof Model model) {
      Matrices m = model.matrices();
      add(
          List.of(
              model.getClass().getName(),
              m.j(),
              m.r(),
              m.q(),
              m.b(),
              Variable.names(m.states()),
              m.ports()));
      if (!m.plain()) {
        add(List.of(m.e(), m.p(), m.feedthrough()));
      }
    } else if (part instanceof DMatrixSparseCSC matrix) {
      add(
          List.of(
              Arrays.copyOf(matrix.col_idx, matrix.numCols + 1),
              Arrays.copyOf(matrix.nz_rows, matrix.nz_length),
              Arrays.copyOf(matrix.nz_values, matrix.nz_length)));
    } else if (part instanceof Signal.Table table) {
      add(List.of(table.times(), table.values()));
    } else if (part instanceof JointLaw law) {
      add(law.numbers());
    } else if (part instanceof Path file) {
      addContent(file);
    } else if (part instanceof Record) {
      add(part.getClass().getName());
      for (RecordComponent component : part.getClass().getRecordComponents()) {
        Object value = component.getAccessor().invoke(part);
        if (FIRST_COMPONENTS.contains(component.getName())) {
          add(value);
        } else if (value != null
            && !NOT_GIVEN.contains(value)
            && !value.equals(DEFAULTS.get(component.getName()))) {
          add(component.getName());
          add(value);
        }
      }
    } else if (part instanceof Optional<?> optional) {
      add(optional.stream().toList());
    } else if (part instanceof Map<?, ?> map) {
      add(List.of(map.keySet(), map.values()));
    } else if (part instanceof Collection<?> items) {
      out.writeInt(items.size());
      for (Object item : items) {
        add(item);
      }
    } else {
      addPlain(part);
    }
  }

  private void addPlain(Object part) throws IOException {
    if (part instanceof int[] numbers) {
      out.writeInt(numbers.length);
      for (int number : numbers) {
        out.writeInt(number);
      }
    } else if (part instanceof double[] numbers) {
      out.writeInt(numbers.length);
      for (double number : numbers) {
        out.writeDouble(number);
      }
    } else if (part instanceof Double number) {
      out.writeDouble(number); // its text differs between releases of Java
    } else if (part instanceof String
        || part instanceof Number
        || part instanceof Boolean
        || part instanceof Enum) {
      out.writeInt(part.toString().length());
      out.writeChars(part.toString());
    } else {
      throw new IllegalStateException("no fingerprint for " + part.getClass());
    }
  }

  private void addContent(Path file) {
    try {
      out.writeLong(Files.copy(file, out));
    } catch (IOException e) {
      throw new InputException(Place.of(file).says("cannot be read: " + Failures.reason(e)), e);
    }
  }
}
