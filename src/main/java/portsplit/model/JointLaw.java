package portsplit.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A joint's force over its stretch s and speed w. Friction has a state, which the run keeps. */
@Internal
public final class JointLaw {
  /** The step of a function's difference quotient, relative to its argument. */
  private static final double DIFFERENCE = 1e-6;

  /** A damper with an exponent below 1 has no slope at rest, and gets that of this speed. */
  private static final double CREEP = 1e-12;

  /** What a {@link Joint} has been given. It changes only a fresh copy. */
  static final class Terms implements Cloneable {
    boolean given;
    double stiffness;
    double cubic;
    double damping;
    double exponent = 1;
    @Nullable Characteristic spring;
    @Nullable Characteristic damper;
    double below = Double.NEGATIVE_INFINITY;
    double above = Double.POSITIVE_INFINITY;
    double stopStiffness;
    double stopDamping;
    double friction;
    double frictionStiffness;
    @Nullable DoubleBinaryOperator function;

    Terms copy() {
      try {
        return (Terms) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** The law at one point. */
  public static final class Point {
    public double force;
    public double byStretch;
    public double bySpeed;

    /** The part of the force whose work is stored. */
    public double elastic;
  }

  private final Terms law;
  private final double leastEnergy;

  JointLaw(Terms terms) {
    law = terms;
    requireBound(-1);
    requireBound(1);
    leastEnergy = lowest();
  }

  /** Far out on this side the force must push back, or the energy falls without end. */
  private void requireBound(int side) {
    double far = 1 + 2 * Arrays.stream(stretchKinks()).map(Math::abs).max().orElse(0);
    Point point = elasticAt(side * far);
    if (law.cubic == 0
        && (point.byStretch < 0 || (point.byStretch == 0 && side * point.elastic < 0))) {
      throw new InputException(
          "%s, so the joint would give energy without bound as the stretch %s; add cubic, or a stiffer stop%s"
              .formatted(
                  law.stiffness < 0
                      ? "stiffness is " + Numbers.text(law.stiffness)
                      : "beyond the %s row of its table the spring pushes outwards"
                          .formatted(side < 0 ? "first" : "last"),
                  side < 0 ? "falls" : "grows",
                  law.stiffness < 0 ? "" : ", or a row that turns it back"));
    }
  }

  private Point elasticAt(double s) {
    var point = new Point();
    known(s, 0, point);
    return point;
  }

  /** The least potential: at a kink, or where the force rises through 0. */
  private double lowest() {
    DoubleStream ladder =
        IntStream.range(-60, 60).mapToDouble(k -> Math.scalb(k % 2 == 0 ? 1.0 : -1.0, k >> 1));
    double[] points = DoubleStream.concat(ladder, Arrays.stream(stretchKinks())).sorted().toArray();
    double least = potential(0);
    for (int i = 1; i < points.length; i++) {
      double low = points[i - 1];
      double high = points[i];
      if (elasticAt(low).elastic < 0 && elasticAt(high).elastic >= 0) {
        for (int halving = 0; halving < 52; halving++) {
          double middle = (low + high) / 2;
          boolean falling = elasticAt(middle).elastic < 0;
          low = falling ? middle : low;
          high = falling ? high : middle;
        }
        least = Math.min(least, potential(high));
      }
    }
    return least;
  }

  private double depth(double s) {
    return s > law.above ? s - law.above : s < law.below ? s - law.below : 0;
  }

  private double potential(double s) {
    double depth = depth(s);
    return s * s * (law.stiffness / 2 + law.cubic * s * s / 4)
        + law.stopStiffness * depth * depth / 2
        + (law.spring == null ? 0 : law.spring.area(s));
  }

  /** The energy in its springs and stops, counted from the least that they can hold. */
  public double energy(double s) {
    return potential(s) - leastEnergy;
  }

  /** Evaluates all but the friction. */
  public void at(double s, double w, Point point) {
    known(s, w, point);
    DoubleBinaryOperator function = law.function;
    if (function != null) {
      double force = function.applyAsDouble(s, w);
      double ds = DIFFERENCE * (Math.abs(s) + DIFFERENCE);
      double dw = DIFFERENCE * (Math.abs(w) + DIFFERENCE);
      point.force += force;
      point.byStretch += (function.applyAsDouble(s + ds, w) - force) / ds;
      point.bySpeed += (function.applyAsDouble(s, w + dw) - force) / dw;
    }
  }

  private void known(double s, double w, Point point) {
    double elastic = s * (law.stiffness + law.cubic * s * s);
    double byStretch = law.stiffness + 3 * law.cubic * s * s;
    double viscous = law.damping * w;
    double bySpeed = law.damping;
    if (law.exponent != 1) {
      double speed = Math.max(Math.abs(w), CREEP);
      double secant = law.damping * Math.pow(speed, law.exponent - 1);
      viscous = secant * w;
      bySpeed = speed > CREEP ? law.exponent * secant : secant;
    }
    if (law.spring != null) {
      int piece = law.spring.piece(s);
      elastic += law.spring.force(piece, s);
      byStretch += law.spring.slope(piece);
    }
    if (law.damper != null) {
      int piece = law.damper.piece(w);
      viscous += law.damper.force(piece, w);
      bySpeed += law.damper.slope(piece);
    }
    double depth = depth(s);
    if (depth != 0) {
      double push = law.stopStiffness * depth;
      double more = Math.max(-1, law.stopDamping * (depth > 0 ? w : -w));
      elastic += push;
      viscous += push * more;
      byStretch += law.stopStiffness * (1 + more);
      bySpeed += more > -1 ? Math.abs(push) * law.stopDamping : 0;
    }
    point.elastic = elastic;
    point.force = elastic + viscous;
    point.byStretch = byStretch;
    point.bySpeed = bySpeed;
  }

  /** The stretches at which the force has a kink, rising. */
  public double[] stretchKinks() {
    return sorted(DoubleStream.of(law.below, law.above), law.spring);
  }

  /** The speeds at which it has one. */
  public double[] speedKinks() {
    double release = 1 / law.stopDamping;
    return sorted(
        DoubleStream.of(-release, release, law.exponent == 1 ? Double.NaN : 0), law.damper);
  }

  private static double[] sorted(DoubleStream own, @Nullable Characteristic table) {
    return DoubleStream.concat(own, Arrays.stream(table == null ? new double[0] : table.kinks()))
        .filter(Double::isFinite)
        .sorted()
        .toArray();
  }

  /** Whether the force is no polynomial on either side of rest. */
  public boolean singularAtRest() {
    return law.exponent != Math.rint(law.exponent);
  }

  /** Whether the force is {@code stiffness · s + damping · w}. */
  public boolean linear() {
    return law.cubic == 0
        && law.exponent == 1
        && law.spring == null
        && law.damper == null
        && law.stopStiffness == 0
        && law.friction == 0
        && passive();
  }

  /** Whether it is known to make no energy. */
  public boolean passive() {
    return law.function == null;
  }

  /** Whether its stop, and any friction, are all there is to it. */
  public boolean onlyContact() {
    return law.stiffness == 0
        && law.cubic == 0
        && law.damping == 0
        && law.spring == null
        && law.damper == null
        && passive();
  }

  /** Whether a stretch in this range touches no stop. */
  public boolean clear(double least, double most) {
    return least >= law.below && most <= law.above;
  }

  public double stiffness() {
    return law.stiffness;
  }

  public double damping() {
    return law.damping;
  }

  /** The force at which its slider gives way; 0 if it has none. */
  public double friction() {
    return law.friction;
  }

  /** That of the spring before the slider. */
  public double frictionStiffness() {
    return law.friction > 0 ? law.frictionStiffness : 0;
  }

  /**
   * The force in Modelica's notation, with {@code s} and {@code w} under these names. The slider's
   * part is called {@code friction}.
   *
   * @param tables whether to spell the tables out
   */
  public String formula(String s, String w, boolean tables) {
    var text = new StringBuilder();
    add(text, law.stiffness, s);
    add(text, law.cubic, s + "^3");
    add(
        text,
        law.damping,
        law.exponent == 1 ? w : "noEvent(abs(%s)^%s*sign(%1$s))".formatted(w, law.exponent));
    if (law.spring != null) {
      add(text, 1, tables ? law.spring.formula(s) : "table(" + s + ")");
    }
    if (law.damper != null) {
      add(text, 1, tables ? law.damper.formula(w) : "table(" + w + ")");
    }
    for (int side : new int[] {1, -1}) {
      double at = side > 0 ? law.above : law.below;
      if (Double.isFinite(at)) {
        var depth = new StringBuilder(s);
        add(depth, -at, "");
        var rate = new StringBuilder("1");
        add(rate, side * law.stopDamping, w);
        add(
            text,
            law.stopStiffness,
            "%s(%s, 0)%s"
                .formatted(
                    side > 0 ? "max" : "min",
                    depth,
                    law.stopDamping == 0 ? "" : "*max(" + rate + ", 0)"));
      }
    }
    add(text, law.friction > 0 ? 1 : 0, "friction");
    add(text, passive() ? 0 : 1, "function(" + s + ", " + w + ")");
    return text.isEmpty() ? "0" : text.toString();
  }

  /** Adds a term to a sum. An empty symbol stands for 1. */
  static void add(StringBuilder text, double factor, String symbol) {
    if (factor != 0) {
      String size = BigDecimal.valueOf(Math.abs(factor)).stripTrailingZeros().toPlainString();
      size = size.length() > 9 ? Double.toString(Math.abs(factor)) : size;
      text.append(text.isEmpty() ? (factor < 0 ? "-" : "") : factor < 0 ? " - " : " + ");
      text.append(symbol.isEmpty() ? size : size.equals("1") ? symbol : size + "*" + symbol);
    }
  }

  /** All its numbers, for telling two laws apart. */
  public List<double[]> numbers() {
    List<double[]> all = new ArrayList<>();
    all.add(
        new double[] {
          law.stiffness,
          law.cubic,
          law.damping,
          law.exponent,
          law.below,
          law.above,
          law.stopStiffness,
          law.stopDamping,
          law.friction,
          law.frictionStiffness
        });
    all.add(law.spring == null ? new double[0] : law.spring.numbers());
    all.add(law.damper == null ? new double[0] : law.damper.numbers());
    return all;
  }
}
