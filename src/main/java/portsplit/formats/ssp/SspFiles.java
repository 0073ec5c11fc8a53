package portsplit.formats.ssp;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Archive;
import portsplit.fmi.description.XmlElement;
import portsplit.formats.toml.TomlValue;
import portsplit.model.Place;

/**
 * Finds the files that one description names.
 *
 * @param folder what its sources are relative to
 * @param archive the unpacked archive that they must not leave; null beside a lone .ssd
 */
public record SspFiles(Path folder, @Nullable Unpacked archive) {
  /** How libcosim asks for a file to be run in another process of this machine. */
  private static final Pattern PROXY = Pattern.compile("proxyfmu://localhost/?\\?file=(.*)");

  /** A file of this machine. On Windows, a slash comes before the drive. */
  private static final Pattern FILE =
      Pattern.compile("(?i)file:(?://(?:localhost)?(?=/))?(?:/(?=[a-z]:/))?((?!//).*)");

  /** Where an archive's files are, and what messages call it. */
  record Unpacked(Path root, Place place) {}

  /** The file that an element's {@code source} names, outside any archive. */
  public static Path source(XmlElement element, Path folder) {
    return new SspFiles(folder, null).resolve(element);
  }

  public static boolean isProxy(XmlElement element) {
    return PROXY.matcher(element.text("source", "")).matches();
  }

  /** The file that an element's {@code source} names. */
  Path resolve(XmlElement element) {
    String written = element.text("source");
    Matcher proxy = PROXY.matcher(written);
    String source = (proxy.matches() ? proxy.group(1) : written).split("#", -1)[0].strip();
    Place place = element.place();
    Matcher local = FILE.matcher(source);
    if (archive == null && local.matches()) {
      source = local.group(1);
    } else if (source.matches("[A-Za-z][A-Za-z0-9+.-]+:.*|//.*")) {
      throw place.error(
          "the source '"
              + written
              + "' is not supported; only relative paths "
              + (archive == null ? "and file: URIs of this machine are" : "are"));
    }
    String path = decoded(source);
    if (archive == null) {
      return TomlValue.of("source", path, place).path(folder);
    }
    String base = archive.root.relativize(folder).toString();
    return Archive.inside(archive.root, base.isEmpty() ? path : base + "/" + path, place);
  }

  /** What follows the # in an element's {@code source}; empty if there is none. */
  static String fragment(XmlElement element) {
    String[] parts = element.text("source").split("#", 2);
    return parts.length == 1 ? "" : decoded(parts[1]);
  }

  private static String decoded(String text) {
    try {
      return new URI("./" + text.replace(" ", "%20")).getSchemeSpecificPart().substring(2);
    } catch (URISyntaxException e) {
      return text; // some tools do not encode it
    }
  }

  /** The files that this one names in turn. */
  SspFiles beside(Path file) {
    return new SspFiles(file.resolveSibling(""), archive);
  }

  /** What to call a file in messages. */
  Place place(Path file) {
    return archive == null
        ? Place.of(file)
        : new Place(archive.place.text() + ": " + archive.root.relativize(file));
  }

  XmlElement read(Path file, String rootName) {
    XmlElement root = XmlElement.read(file, place(file));
    if (!root.name().equals(rootName)) {
      throw root.place().error("expected <" + rootName + ">, but found <" + root.name() + ">");
    }
    return root;
  }

  /**
   * A parameter set, mapping or dictionary: the file that its holder names, or else what stands
   * inside the holder.
   */
  XmlElement content(XmlElement holder, String mimeType, String... inline) {
    String name = inline[inline.length - 1];
    String type = holder.text("type", "");
    if (!type.isEmpty() && !type.equals(mimeType)) {
      throw holder
          .place()
          .error("the type " + type + " is not supported; only " + mimeType + " is");
    }
    XmlElement inside = holder.first(inline).orElse(null);
    boolean named = !holder.text("source", "").isEmpty();
    if (named == (inside != null)) {
      String has = named ? "both a source and" : "neither a source nor";
      throw holder.place().error("<%s> has %s a <%s>".formatted(holder.name(), has, name));
    }
    return inside == null ? read(resolve(holder), name) : inside;
  }
}
