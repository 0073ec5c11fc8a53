package portsplit.network;

import java.util.function.Consumer;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.model.Network;
import portsplit.model.Numbers;

/** Puts the conversion between a connection's physical units into its factor and offset. */
final class SignalConversion {
  /** Users round a factor such as π/30. */
  private static final double ROUNDED = 2e-3;

  /** What an end of a connection carries. */
  record Quantity(PhysicalUnit unit, boolean relative) {}

  private SignalConversion() {}

  static boolean roughly(double x, double y) {
    return Math.abs(x - y) <= ROUNDED * Math.abs(y);
  }

  /** The link, converted. {@code added} is what constant inputs add to its target. */
  static Network.Connection of(
      Network.Connection link,
      Quantity from,
      Quantity to,
      double added,
      Consumer<String> warnings) {
    if (Boolean.FALSE.equals(link.convert())) {
      return link;
    }
    Consumer<String> warn =
        text ->
            warnings.accept(
                link.place()
                    .says(
                        "%s is in %s and %s in %s, %s"
                            .formatted(
                                link.from(), from.unit.name(), link.to(), to.unit.name(), text)));
    boolean byHand = link.convert() == null && (Math.abs(link.factor()) != 1 || link.offset() != 0);
    var conversion = from.unit.to(to.unit, from.relative || to.relative).orElse(null);
    if (conversion == null) {
      if (link.convert() != null || Math.abs(link.factor()) == 1) {
        warn.accept(
            "whose dimensions differ; nothing is converted, and convert = false says that this is"
                + " meant");
      }
      return link;
    } else if (byHand) {
      boolean same =
          roughly(Math.abs(link.factor()), conversion.factor())
              && (conversion.offset() == 0 || roughly(link.offset(), conversion.offset()));
      if (!same && !conversion.equals(PhysicalUnit.Conversion.IDENTITY)) {
        warn.accept(
            ("which needs the factor %s%s, but only the connection's own factor and offset apply;"
                    + " set convert = true to convert first, or false if they include that")
                .formatted(
                    Numbers.text(conversion.factor(), 6),
                    conversion.offset() == 0
                        ? ""
                        : " and the offset " + Numbers.text(conversion.offset(), 6)));
      }
      return link;
    }
    if (link.convert() == null && conversion.offset() != 0 && roughly(added, conversion.offset())) {
      warn.accept(
          "and its constant input is taken for the offset between them; set convert = true to add"
              + " both");
      return link.converted(link.factor() * conversion.factor(), 0);
    } else if (from.unit.mayDifferByTurns(to.unit)) {
      warn.accept("and no factor of 2π is applied; give the factor, or set convert = false");
    } else if (from.relative != to.relative && from.unit.offset() != to.unit.offset()) {
      warn.accept("but only one is a relativeQuantity; the value is converted as a difference");
    } else if (from.unit.differsFrom(to.unit) && (from.unit.unusual() || to.unit.unusual())) {
      warn.accept(
          "and the factor %s from the FMUs' definitions is applied, though it is not the usual one"
              .formatted(Numbers.text(conversion.factor(), 6)));
    }
    return link.converted(
        link.factor() * conversion.factor(), link.factor() * conversion.offset() + link.offset());
  }
}
