package portsplit.fmi.description;

import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import portsplit.model.Numbers;
import portsplit.model.Place;

/**
 * An input or output clock of FMI 3.
 *
 * @param interval that of the model description, in the FMU's unit of time; NaN if the FMU tells it
 * @param shift likewise, the time from the start to the first tick
 */
public record Clock(
    ScalarVariable variable, Timing timing, double interval, double shift, Place place) {
  /** Its {@code intervalVariability}. */
  public enum Timing {
    CONSTANT,
    FIXED,
    TUNABLE,
    CHANGING,
    COUNTDOWN,
    TRIGGERED
  }

  static Clock read(ScalarVariable variable, XmlElement xml, @Nullable XmlElement type) {
    Function<String, XmlElement> owner =
        key -> type == null || xml.optional(key) != null ? xml : type;
    ToDoubleFunction<String> number = key -> owner.apply(key).number(key, Double.NaN);
    String named =
        owner
            .apply("intervalVariability")
            .choice(
                "intervalVariability",
                "triggered",
                "constant",
                "fixed",
                "tunable",
                "changing",
                "countdown");
    Timing timing =
        variable.input() ? Timing.valueOf(named.toUpperCase(Locale.ROOT)) : Timing.TRIGGERED;
    ToDoubleFunction<String> time =
        stem -> {
          double fraction =
              number.applyAsDouble(stem + "Counter") / number.applyAsDouble("resolution");
          return Double.isNaN(fraction) ? number.applyAsDouble(stem + "Decimal") : fraction;
        };
    var clock =
        new Clock(
            variable,
            timing,
            time.applyAsDouble("interval"),
            time.applyAsDouble("shift"),
            xml.place());
    if (clock.periodic() && (clock.interval <= 0 || Double.isInfinite(clock.interval))) {
      throw xml.place()
          .error(
              "the interval of the clock %s must be above 0, but is %s"
                  .formatted(variable.name(), Numbers.text(clock.interval)));
    } else if (clock.periodic() && (clock.shift < 0 || Double.isInfinite(clock.shift))) {
      throw xml.place()
          .error(
              "the shift of the clock %s must be 0 or more, but is %s"
                  .formatted(variable.name(), Numbers.text(clock.shift)));
    }
    return clock;
  }

  public boolean periodic() {
    return timing == Timing.CONSTANT || timing == Timing.FIXED || timing == Timing.TUNABLE;
  }

  /** Whether it ticks only when a connection or a table says so. */
  public boolean needsTrigger() {
    return variable.input() && timing == Timing.TRIGGERED;
  }
}
