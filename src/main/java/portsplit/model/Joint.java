package portsplit.model;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A physical link: its ports move together, or a law acts between them, and their forces add up to
 * zero. A joint with one port acts against the ground.
 *
 * <p>With the stretch {@code s}, the first port's position less the second's, and its rate {@code
 * w}, the force of the law is taken from the first port and given to the second. Laws add up, and a
 * joint with none is rigid. Joints are immutable.
 */
public final class Joint {
  private final List<String> ports;
  private final JointLaw.Terms terms;
  private final String name;
  private final @Nullable Double stretch;

  private Joint(List<String> ports, JointLaw.Terms terms, String name, @Nullable Double stretch) {
    this.ports = ports;
    this.terms = terms;
    this.name = name;
    this.stretch = stretch;
  }

  /** A rigid joint of these ports, each named {@code unit.port}. */
  public static Joint of(String... ports) {
    if (ports.length == 0) {
      throw new InputException("a joint needs a port, or two, such as \"a.head\" and \"b.head\"");
    }
    return new Joint(List.of(ports), new JointLaw.Terms(), "", null);
  }

  /**
   * This joint under the name by which {@code NAME.force} and {@code NAME.stretch} are recorded.
   */
  public Joint name(String text) {
    return new Joint(ports, terms, Names.unit(text), stretch);
  }

  /** This joint with this stretch at the start, whatever the positions of its ports. */
  public Joint stretch(double start) {
    return new Joint(ports, terms, name, Numbers.finite("stretch", start));
  }

  /** This joint with the force {@code k s}. */
  public Joint stiffness(double k) {
    return with(law -> law.stiffness = Numbers.finite("stiffness", k));
  }

  /** This joint with the force {@code k s³}. */
  public Joint cubic(double k) {
    if (Numbers.finite("cubic", k) < 0) {
      throw new InputException(
          "cubic is %s, so the spring would give energy without bound; for one that softens, use a table"
              .formatted(Numbers.text(k)));
    }
    return with(law -> law.cubic = k);
  }

  /** This joint with the force {@code d w}. */
  public Joint damping(double d) {
    return damping(d, 1);
  }

  /** This joint with the force {@code d |w|ⁿ sign w}. */
  public Joint damping(double d, double exponent) {
    return with(
        law -> {
          law.damping = Numbers.nonNegative("damping", d);
          law.exponent = Numbers.positive("exponent", exponent);
        });
  }

  /** This joint with a spring whose force is linear between these points, and goes on straight. */
  public Joint spring(double[] stretches, double[] forces) {
    return with(law -> law.spring = new Characteristic("stretch", stretches, forces));
  }

  /** This joint with a damper whose force is linear between these points, and goes on straight. */
  public Joint damper(double[] speeds, double[] forces) {
    return with(law -> law.damper = new Characteristic("speed", speeds, forces).dissipative());
  }

  /**
   * This joint with a stop at either of these stretches, which may be infinite. At the depth {@code
   * δ} it pushes back with {@code stiffness · δ · max(0, 1 + damping · δ')}.
   */
  public Joint stop(double below, double above, double stiffness, double damping) {
    if (!(below <= above)
        || below == Double.POSITIVE_INFINITY
        || above == Double.NEGATIVE_INFINITY) {
      throw new InputException(
          "a stop leaves the stretch free from below to above, but below is %s and above is %s"
              .formatted(Numbers.text(below), Numbers.text(above)));
    }
    return with(
        law -> {
          law.below = below;
          law.above = above;
          law.stopStiffness = Numbers.nonNegative("the stop's stiffness", stiffness);
          law.stopDamping = Numbers.nonNegative("the stop's damping", damping);
        });
  }

  /** This joint with a slider that holds this force, behind a spring that starts unloaded. */
  public Joint friction(double force, double stiffness) {
    return with(
        law -> {
          law.friction = Numbers.nonNegative("the friction's force", force);
          law.frictionStiffness = Numbers.positive("the friction's stiffness", stiffness);
        });
  }

  /**
   * This joint with a force that is a continuous function of {@code s} and {@code w}, and of
   * nothing else. Its work counts as dissipated, and the run has no guarantee.
   */
  public Joint force(DoubleBinaryOperator function) {
    return with(law -> law.function = function);
  }

  private Joint with(Consumer<JointLaw.Terms> change) {
    JointLaw.Terms changed = terms.copy();
    changed.given = true;
    change.accept(changed);
    return new Joint(ports, changed, name, stretch);
  }

  /** Checks it as a whole. */
  @Internal
  public JointSpec spec(Place place) {
    if (!terms.given && stretch != null) {
      throw place.error("a joint without a law is rigid, and has no stretch to start from");
    } else if (terms.given && ports.size() > 2) {
      throw place.error(
          "a law acts between two ports, or one and the ground, but this joint has %s; join those that move together in a joint of their own"
              .formatted(ports.size()));
    }
    JointLaw law = terms.given ? place.blame(() -> new JointLaw(terms)) : null;
    return new JointSpec(
        name, ports, law, stretch == null ? List.of() : List.of(stretch), place, List.of(), null);
  }
}
