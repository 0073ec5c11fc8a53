package portsplit.fmi.description;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A physical unit as FMI and SSP define it: {@code SI value = factor · value + offset}.
 *
 * @param name as it was written; empty if there is none
 * @param exponents those of {@link #BASES}; empty if the unit is not known
 */
public record PhysicalUnit(String name, List<Integer> exponents, double factor, double offset) {
  /** The last, the radian, is a number: it does not count in a dimension. */
  static final List<String> BASES = List.of("kg", "m", "s", "A", "K", "mol", "cd", "rad");

  public static final PhysicalUnit NONE = unknown("");

  private static final int DIMENSIONS = BASES.size() - 1;

  /** Exporters round factors such as π/180, so closer ones than this are the same. */
  private static final double SAME = 1e-9;

  /** {@code factor · value + offset}. */
  public record Conversion(double factor, double offset) {
    public static final Conversion IDENTITY = new Conversion(1, 0);

    public double apply(double value) {
      return factor * value + offset;
    }
  }

  private static PhysicalUnit unknown(String name) {
    return new PhysicalUnit(name, List.of(), 1, 0);
  }

  /** The unit that a common name such as {@code kN.m} stands for; else one that is not known. */
  public static PhysicalUnit named(String name) {
    return UnitSymbols.parse(name).orElseGet(() -> unknown(name));
  }

  /** Finds units by name among these {@code <Unit>} elements, and else by {@link #named}. */
  public static Function<String, PhysicalUnit> among(List<XmlElement> definitions) {
    Map<String, XmlElement> bases = new HashMap<>();
    for (XmlElement unit : definitions) {
      unit.first("BaseUnit").ifPresent(base -> bases.putIfAbsent(unit.text("name", ""), base));
    }
    Map<String, PhysicalUnit> found = new HashMap<>(Map.of("", NONE));
    return wanted ->
        found.computeIfAbsent(
            wanted, name -> bases.containsKey(name) ? defined(name, bases.get(name)) : named(name));
  }

  private static PhysicalUnit defined(String name, XmlElement base) {
    List<Integer> exponents =
        BASES.stream().map(key -> base.optional(key) == null ? 0 : (int) base.whole(key)).toList();
    var unit =
        new PhysicalUnit(name, exponents, base.number("factor", 1), base.number("offset", 0));
    if (unit.factor == 0 || !Double.isFinite(unit.factor + unit.offset)) {
      throw base.place()
          .error("the unit " + name + " needs a finite offset, and a finite factor other than 0");
    }
    // Some exporters write an empty BaseUnit for each unit that they do not know.
    boolean empty =
        unit.factor == 1 && unit.offset == 0 && exponents.stream().allMatch(e -> e == 0);
    return empty ? named(name) : unit;
  }

  public boolean known() {
    return !exponents.isEmpty();
  }

  /** This unit for a difference, which takes no offset: FMI's {@code relativeQuantity}. */
  public PhysicalUnit relative() {
    return offset == 0 ? this : new PhysicalUnit(name, exponents, factor, 0);
  }

  /** The unit of {@code this · other^power}; not known unless both are. */
  public PhysicalUnit times(PhysicalUnit other, int power) {
    if (!known() || !other.known()) {
      return NONE;
    }
    List<Integer> sum = new ArrayList<>(exponents);
    IntStream.range(0, sum.size())
        .forEach(i -> sum.set(i, sum.get(i) + power * other.exponents.get(i)));
    double scale = Math.pow(other.factor, Math.abs(power));
    return new PhysicalUnit("", List.copyOf(sum), power < 0 ? factor / scale : factor * scale, 0);
  }

  /** Whether both are known, and measure different things. */
  public boolean conflictsWith(PhysicalUnit other) {
    return known()
        && other.known()
        && !exponents.subList(0, DIMENSIONS).equals(other.exponents.subList(0, DIMENSIONS));
  }

  /** Whether it has a common name, but is defined with another size. */
  public boolean unusual() {
    PhysicalUnit usual = named(name);
    return usual.known() && !conflictsWith(usual) && Math.abs(factor / usual.factor - 1) > 1e-3;
  }

  /** Whether one counts turns where the other may measure an angle, as Hz and rad/s do. */
  public boolean mayDifferByTurns(PhysicalUnit other) {
    return known()
        && other.known()
        && radians() != other.radians()
        && (name + " " + other.name).matches(".*(Hz|1/min).*");
  }

  /** The exponent of the radian. Many definitions of {@code rad/s} leave it to the name. */
  private int radians() {
    PhysicalUnit usual = named(name);
    return (exponents.get(DIMENSIONS) == 0 && usual.known() ? usual : this)
        .exponents.get(DIMENSIONS);
  }

  /**
   * How a value in this unit becomes one in the other. It stays as it is if either is not known;
   * empty if they conflict.
   *
   * @param difference whether the value is a difference, so that offsets do not count
   */
  public Optional<Conversion> to(PhysicalUnit other, boolean difference) {
    if (conflictsWith(other)) {
      return Optional.empty();
    } else if (!known() || !other.known() || (name.equals(other.name) && named(name).known())) {
      return Optional.of(Conversion.IDENTITY);
    }
    double ratio = factor / other.factor;
    double shift =
        difference || offset == other.offset ? 0 : (offset - other.offset) / other.factor;
    return Optional.of(new Conversion(Math.abs(ratio - 1) < SAME ? 1 : ratio, shift));
  }

  /** Whether a value cannot pass between the two as it is. */
  public boolean differsFrom(PhysicalUnit other) {
    return !to(other, false).equals(Optional.of(Conversion.IDENTITY));
  }

  PhysicalUnit called(String other, double times, double plus) {
    return new PhysicalUnit(other, exponents, factor * times, plus);
  }
}
