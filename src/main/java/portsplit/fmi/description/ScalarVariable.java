package portsplit.fmi.description;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import portsplit.model.Variable;

/**
 * A variable of a model description that has one value, or an element of an array.
 *
 * @param reference its value reference, an unsigned number
 * @param settable whether it has a start value that can be changed
 * @param guess whether that value is only a first guess, which initialisation may change
 * @param start its start value if it is a Real input, else 0
 * @param min its least value, or minus infinity; likewise {@code max}
 * @param relativeQuantity whether it is a difference, to which its unit's offset does not apply
 * @param scale what {@code VariableAccess} multiplies by when it gets the value
 * @param items the values of an enumeration by name
 */
public record ScalarVariable(
    String name,
    int reference,
    Type type,
    String causality,
    boolean continuous,
    boolean settable,
    boolean guess,
    double start,
    double min,
    double max,
    PhysicalUnit physicalUnit,
    boolean relativeQuantity,
    double scale,
    Map<String, Long> items,
    Storage storage) {
  /**
   * Where its value stands behind its value reference.
   *
   * @param element its place in its array, counted from 0 with the last index fastest
   * @param length the number of values in that array; 1 if there is none
   */
  public record Storage(Encoding encoding, int element, int length) {}

  /** Enumerations are set and got as integers. */
  public enum Type {
    REAL,
    INTEGER,
    BOOLEAN,
    STRING;

    /** The value that a variable of this type takes for a signal. */
    public double nearest(double value) {
      return this == BOOLEAN
          ? (Math.abs(value) >= 0.5 ? 1 : 0)
          : this == INTEGER ? Math.rint(value) + 0.0 : value;
    }

    @Override
    public String toString() {
      return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }
  }

  public boolean input() {
    return causality.equals("input");
  }

  public boolean output() {
    return causality.equals("output");
  }

  /** Whether it is a parameter, calculated or not. */
  public boolean parameter() {
    return causality.equals("parameter") || causality.equals("calculatedParameter") || structural();
  }

  /** Whether it is a parameter that may set the size of arrays. */
  public boolean structural() {
    return causality.equals("structuralParameter");
  }

  /** What it has in common with its aliases, and with no other variable. */
  public List<Object> identity() {
    return List.of(type, reference, storage.element);
  }

  /** The name of its physical unit; empty if it has none. */
  public String unit() {
    return physicalUnit.name();
  }

  /** The nearest value between its min and max. */
  public double clamp(double value) {
    return value < min ? min : value > max ? max : value;
  }

  /** This variable, to be got times a factor. */
  public ScalarVariable times(double factor) {
    return new ScalarVariable(
        name,
        reference,
        type,
        causality,
        continuous,
        settable,
        guess,
        start,
        min,
        max,
        physicalUnit,
        relativeQuantity,
        scale * factor,
        items,
        storage);
  }

  /**
   * A value that the user wrote as a Double, Integer, Long, Boolean or String; an error if it is
   * none of this variable's.
   */
  public Object valueOf(Object given) {
    return ValueEncoding.typed(this, given);
  }

  /** The double that is nearest to a value that the FMU has given; NaN for text. */
  public double number(Object value) {
    if (value instanceof Number number) {
      boolean wrapped = storage.encoding == Encoding.UINT64 && number.doubleValue() < 0;
      return wrapped ? number.doubleValue() + 0x1p64 : number.doubleValue();
    }
    return value instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
  }

  /** Such a value with all its digits. */
  public String text(Object value) {
    return storage.encoding == Encoding.UINT64 && value instanceof Number whole
        ? Long.toUnsignedString(whole.longValue())
        : value.toString();
  }

  public Variable variable() {
    return new Variable(name, unit());
  }

  public static int[] references(List<ScalarVariable> scalars) {
    return scalars.stream().mapToInt(ScalarVariable::reference).toArray();
  }
}
