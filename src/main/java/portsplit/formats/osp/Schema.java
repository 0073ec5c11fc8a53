package portsplit.formats.osp;

import java.nio.file.Path;
import java.util.List;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** Checks the shape of OSP's elements, so that none is passed over. */
final class Schema {
  private Schema() {}

  static XmlElement read(Path file, String rootName) {
    XmlElement root = XmlElement.read(file, Place.of(file));
    if (!root.name().equals(rootName)) {
      throw root.place().error("expected <" + rootName + ">, but found <" + root.name() + ">");
    }
    return root;
  }

  /** An element's children, which must have these names. */
  static List<XmlElement> children(XmlElement parent, String... names) {
    for (XmlElement child : parent.children()) {
      if (!List.of(names).contains(child.name())) {
        throw child.place().error(Names.unknown("element", child.name(), List.of(names)));
      }
    }
    return parent.children();
  }

  /** What all of the root's lists of this name hold. */
  static List<XmlElement> listed(XmlElement root, String list, String... names) {
    return root.all(list).stream().flatMap(each -> children(each, names).stream()).toList();
  }

  /** The finite number that is an element's text. */
  static double number(XmlElement element) {
    try {
      double value = Double.parseDouble(element.content());
      return element.place().blame(() -> Numbers.finite(element.name(), value));
    } catch (NumberFormatException e) {
      throw element
          .place()
          .error(element.name() + " must be a number, but is '" + element.content() + "'");
    }
  }
}
