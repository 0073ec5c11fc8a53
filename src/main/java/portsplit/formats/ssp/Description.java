package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import portsplit.fmi.description.XmlElement;

/** One .ssd file, with the files that it can name. */
record Description(XmlElement root, SspFiles files, Definitions definitions) {
  static Description read(SspFiles files, Path file) {
    XmlElement root = files.read(file, "SystemStructureDescription");
    String version = root.text("version").strip();
    if (!version.matches("([12]\\.|Draft).*")) {
      throw root.place().error("SSP version " + version + " is not supported; 1.0 and 2.0 are");
    }
    return new Description(root, files.beside(file), Definitions.in(root));
  }

  XmlElement system() {
    return root.first("System").orElseThrow(() -> root.place().error("there is no <System>"));
  }

  /** The system with this {@code id}, at any depth. */
  Optional<XmlElement> system(String id) {
    return withInner(system()).filter(system -> id.equals(system.optional("id"))).findFirst();
  }

  private static Stream<XmlElement> withInner(XmlElement system) {
    return Stream.concat(
        Stream.of(system),
        system.all("Elements", "System").stream().flatMap(Description::withInner));
  }
}
