package portsplit.fmi;

import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;

/** Turns a value that the user wrote into what an FMI setter takes. */
final class ValueEncoding {
  private ValueEncoding() {}

  /** A one-element array of the variable's type. */
  static Object encode(ScalarVariable scalar, Object given) {
    if (!scalar.settable()) {
      throw new InputException(scalar.name() + " is computed by the FMU, and cannot be set");
    }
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
    ScalarVariable.Type type = scalar.type();
    if (type == ScalarVariable.Type.REAL && value instanceof Number number) {
      return new double[] {Numbers.finite(scalar.name(), number.doubleValue())};
    } else if (type == ScalarVariable.Type.INTEGER
        && value instanceof Number number
        && number.doubleValue() == number.intValue()) {
      return new int[] {number.intValue()};
    } else if (type == ScalarVariable.Type.BOOLEAN && value instanceof Boolean flag) {
      return new int[] {flag ? 1 : 0};
    } else if (type == ScalarVariable.Type.STRING && value instanceof String text) {
      return new String[] {text};
    }
    throw new InputException(
        "%s is of the type %s, and cannot be '%s'".formatted(scalar.name(), type, given));
  }
}
