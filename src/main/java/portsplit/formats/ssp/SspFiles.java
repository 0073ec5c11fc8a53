package portsplit.formats.ssp;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import portsplit.fmi.Archive;
import portsplit.fmi.XmlElement;
import portsplit.formats.toml.TomlValue;
import portsplit.model.Place;

/**
 * The files of an SSP: in an unpacked archive, which they must not leave, or beside a lone .ssd.
 */
public record SspFiles(Path folder, Place archive, boolean packed) {
  /** The file that an element's {@code source} names. */
  Path resolve(XmlElement element) {
    String source = element.text("source");
    if (source.matches("[A-Za-z][A-Za-z0-9+.-]+:.*|//.*")) {
      throw element
          .place()
          .error("the source '" + source + "' is not supported; only relative paths are");
    }
    String path;
    try {
      path = new URI(source).getSchemeSpecificPart();
    } catch (URISyntaxException e) {
      path = source; // some tools do not encode it
    }
    return packed
        ? Archive.inside(folder, path, element.place())
        : TomlValue.of("source", path, element.place()).path(folder);
  }

  /** What to call a file in messages. */
  Place place(Path file) {
    return packed ? new Place(archive.text() + ": " + folder.relativize(file)) : Place.of(file);
  }

  XmlElement read(Path file, String rootName) {
    XmlElement root = XmlElement.read(file, place(file));
    if (!root.name().equals(rootName)) {
      throw root.place().error("expected <" + rootName + ">, but found <" + root.name() + ">");
    }
    return root;
  }
}
