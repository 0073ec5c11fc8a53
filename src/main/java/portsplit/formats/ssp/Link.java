package portsplit.formats.ssp;

import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;

/**
 * One step of a value's way.
 *
 * @param element the Connection, the MappingEntry, or the value of a Parameter that has no mapping
 */
record Link(Connector.End from, Connector.End to, XmlElement element) {
  Place place() {
    return element.place();
  }

  boolean converts() {
    return !element.flag("suppressUnitConversion");
  }
}
