package portsplit.fmi.description;

import java.util.HexFormat;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;

/** Turns a value that the user wrote into one of a variable's type. */
public final class ValueEncoding {
  private ValueEncoding() {}

  /** A Double, Integer, Long, Boolean or String. */
  static Object typed(ScalarVariable scalar, Object given) {
    Object value = given;
    if (given instanceof String item && !scalar.items().isEmpty()) {
      value = scalar.items().get(item);
      if (value == null) {
        throw new InputException(
            Names.unknown("item of " + scalar.name(), item, scalar.items().keySet()));
      }
    }
    if (value instanceof Number number
        && !scalar.items().isEmpty()
        && !scalar.items().containsValue(number.longValue())) {
      throw new InputException(
          "%s has no item with the value %s; it has %s"
              .formatted(scalar.name(), given, scalar.items()));
    }
    if (scalar.storage().encoding() == Encoding.CLOCK) {
      throw new InputException(scalar.name() + " is a clock, and has no value to set");
    } else if (scalar.storage().encoding() == Encoding.BINARY
        && !(value instanceof String digits
            && digits.length() % 2 == 0
            && digits.chars().allMatch(HexFormat::isHexDigit))) {
      throw new InputException(
          "%s is Binary, so it takes text with two hexadecimal digits for each byte, not '%s'"
              .formatted(scalar.name(), given));
    }
    ScalarVariable.Type type = scalar.type();
    if (type == ScalarVariable.Type.REAL && value instanceof Number number) {
      return Numbers.finite(scalar.name(), number.doubleValue());
    } else if (type == ScalarVariable.Type.INTEGER
        && value instanceof Number number
        && number.doubleValue() == (double) number.longValue()
        && number.doubleValue() >= scalar.storage().encoding().min
        && number.doubleValue() <= scalar.storage().encoding().max) {
      return whole(number.longValue());
    } else if ((type == ScalarVariable.Type.BOOLEAN && value instanceof Boolean)
        || (type == ScalarVariable.Type.STRING && value instanceof String)) {
      return value;
    }
    throw new InputException(
        "%s is of the type %s, and cannot be '%s'"
            .formatted(scalar.name(), type + range(scalar), given));
  }

  private static String range(ScalarVariable scalar) {
    Encoding encoding = scalar.storage().encoding();
    return scalar.type() == ScalarVariable.Type.INTEGER && encoding != Encoding.INT32
        ? " (" + encoding.tag + ")"
        : "";
  }

  /** An Integer where that will do, so that equal numbers are equal objects. */
  public static Object whole(long value) {
    return value == (int) value ? (Object) (int) value : (Object) value;
  }
}
