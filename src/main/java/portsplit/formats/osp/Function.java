package portsplit.formats.osp;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** A LinearTransformation, Sum or VectorSum: {@code out = factor · Σ in + offset}. */
record Function(XmlElement xml, int inputs, int dimension, double factor, double offset) {
  private static final int MOST_SIGNALS = 100_000;
  private static final Pattern INDEX = Pattern.compile("\\[([0-9]{1,6})]");

  static Function read(XmlElement xml) {
    if (xml.name().equals("LinearTransformation")) {
      return new Function(xml, 1, 1, finite(xml, "factor", 1), finite(xml, "offset", 0));
    }
    int dimension = xml.name().equals("VectorSum") ? count(xml, "dimension") : 1;
    return new Function(xml, count(xml, "inputCount"), dimension, 1, 0);
  }

  private static double finite(XmlElement xml, String attribute, double fallback) {
    double value = xml.number(attribute, fallback);
    return xml.place().blame(() -> Numbers.finite(attribute, value));
  }

  private static int count(XmlElement xml, String attribute) {
    long count = xml.whole(attribute);
    if (count < 1 || count > MOST_SIGNALS) {
      throw xml.place()
          .error(attribute + " must be from 1 to " + MOST_SIGNALS + ", but is " + count);
    }
    return (int) count;
  }

  String nameOf(End.Signal signal) {
    return xml.text("name") + "." + signalName(signal.input(), signal.element());
  }

  private String groupName(int input) {
    boolean numbered = !xml.name().equals("LinearTransformation");
    return input == End.Signal.OUT ? "out" : numbered ? "in[" + input + "]" : "in";
  }

  private String signalName(int input, int element) {
    return groupName(input) + (xml.name().equals("VectorSum") ? "[" + element + "]" : "");
  }

  /** The one signal of this name, or all of the group. */
  List<End> signals(String name, boolean group, Place place) {
    Matcher indices = INDEX.matcher(name);
    int input = name.startsWith("out") ? End.Signal.OUT : next(indices);
    int element = next(indices);
    if (input >= inputs
        || element >= dimension
        || !name.equals(group ? groupName(input) : signalName(input, element))) {
      String valid =
          group
              ? groupName(inputs - 1) + " and out"
              : signalName(inputs - 1, dimension - 1) + " and " + signalName(-1, dimension - 1);
      throw place.error(
          "%s has no signal%s '%s'; they count from 0, and the last are %s"
              .formatted(xml.text("name"), group ? " group" : "", name, valid));
    }
    return (group ? IntStream.range(0, dimension) : IntStream.of(element))
        .<End>mapToObj(i -> new End.Signal(this, input, i))
        .toList();
  }

  private static int next(Matcher indices) {
    return !indices.hitEnd() && indices.find() ? Integer.parseInt(indices.group(1)) : 0;
  }
}
