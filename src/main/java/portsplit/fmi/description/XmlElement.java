package portsplit.fmi.description;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.LocatorImpl;
import portsplit.input.TextFile;
import portsplit.model.Failures;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Place;

/** An XML element that knows its line, for messages. Names are local: prefixes are dropped. */
public final class XmlElement {
  private static final int MOST_DEPTH = 200;

  /**
   * JDK 24 lowered these, so that some 100,000 escaped characters refuse a file. With no DOCTYPE,
   * the limits on a file's size and depth are enough.
   */
  private static final List<String> LIFTED_LIMITS =
      List.of(
          "totalEntitySizeLimit",
          "maxGeneralEntitySizeLimit",
          "entityExpansionLimit",
          "entityReplacementLimit",
          "maxElementDepth");

  /** Finding an attribute takes a search through them all. */
  private static final int MOST_ATTRIBUTES = 10_000;

  private final String name;
  private final String[] attributes;
  private final List<XmlElement> children = new ArrayList<>(0);
  private final Place file;
  private final int line;
  private @Nullable StringBuilder content;

  private XmlElement(String name, Attributes given, Place file, int line) {
    this.name = local(name);
    attributes = new String[2 * given.getLength()];
    for (int i = 0; i < given.getLength(); i++) {
      attributes[2 * i] = given.getQName(i).startsWith("xmlns") ? "" : local(given.getQName(i));
      attributes[2 * i + 1] = given.getValue(i);
    }
    this.file = file;
    this.line = line;
  }

  private XmlElement(
      String name, String[] attributes, List<XmlElement> children, Place file, int line) {
    this.name = name;
    this.attributes = attributes;
    this.children.addAll(children);
    this.file = file;
    this.line = line;
  }

  static XmlElement of(String name, Place file) {
    return new XmlElement(name, new String[0], List.of(), file, 1);
  }

  /** A new element at this one's place. */
  XmlElement like(String other, List<XmlElement> inside) {
    return new XmlElement(other, new String[0], inside, file, line);
  }

  XmlElement holding(List<XmlElement> inside) {
    return new XmlElement(name, attributes, inside, file, line);
  }

  /** This element with an attribute that comes before any other of its name. */
  XmlElement with(String attribute, String value) {
    String[] all =
        Stream.concat(Stream.of(attribute, value), Stream.of(attributes)).toArray(String[]::new);
    return new XmlElement(name, all, children, file, line);
  }

  /** The parser knows no namespaces, because real files omit their declarations. */
  private static String local(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** Reads the root element. A DOCTYPE is refused, since entities can read files or fill memory. */
  public static XmlElement read(Path path, Place file) {
    try {
      if (Files.size(path) > Limits.DATA_FILE_BYTES) {
        throw file.error("is larger than the limit of " + (Limits.DATA_FILE_BYTES >> 20) + " MiB");
      }
      return parse(Files.readAllBytes(path), file);
    } catch (IOException e) {
      throw file.error(Failures.reason(e));
    }
  }

  static XmlElement parse(byte[] bytes, Place file) {
    var builder = new Builder(file);
    try {
      // Not StAX: the JDK's prints some of its errors to stderr, and takes no handler for them.
      SAXParser parser = SAXParserFactory.newDefaultInstance().newSAXParser();
      parser.setProperty("http://xml.org/sax/properties/lexical-handler", builder);
      parser.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
      for (String limit : LIFTED_LIMITS) {
        parser.setProperty("jdk.xml." + limit, 0);
      }
      parser.setProperty("jdk.xml.elementAttributeLimit", MOST_ATTRIBUTES);
      parser.parse(new ByteArrayInputStream(bytes), builder);
      return Objects.requireNonNull(builder.last);
    } catch (SAXException e) {
      refuseWrongEncoding(bytes, file);
      int line = e instanceof SAXParseException parse ? Math.max(1, parse.getLineNumber()) : 1;
      throw new Place(file.text() + ":" + line).error("is not valid XML: " + e.getMessage());
    } catch (UnsupportedEncodingException e) {
      throw file.error("declares the unknown encoding '" + e.getMessage() + "'");
    } catch (IOException e) {
      refuseWrongEncoding(bytes, file);
      throw file.error(Failures.reason(e));
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The parser's own words for this, such as "Content is not allowed in prolog", hide it. */
  private static void refuseWrongEncoding(byte[] bytes, Place file) {
    Charset real = TextFile.charset(bytes);
    String start = new String(bytes, 0, Math.min(bytes.length, 1024), real);
    Matcher declaration =
        Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)").matcher(start);
    boolean declares = declaration.find();
    if (!start.matches("(?s)\uFEFF?\\s*<.*")
        || (declares && !Charset.isSupported(declaration.group(1)))) {
      return;
    }
    Charset declared = declares ? Charset.forName(declaration.group(1)) : real;
    boolean wide = !real.equals(UTF_8);
    boolean fits =
        wide
            ? real.name().startsWith(declared.name())
            : decodes(declared, bytes)
                && new String(bytes, 0, Math.min(bytes.length, 1024), declared)
                    .matches("(?s)\uFEFF?\\s*<.*");
    if (!fits) {
      throw file.error(
          "%s, but is written in %s; correct the declaration, or save it as %s"
              .formatted(
                  declares
                      ? "declares the encoding " + declaration.group(1)
                      : "declares no encoding, which means UTF-8",
                  wide || decodes(real, bytes) ? real : "another, such as windows-1252",
                  declared));
    }
  }

  private static boolean decodes(Charset charset, byte[] bytes) {
    try {
      charset.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  private static final class Builder extends DefaultHandler2 {
    private final Deque<XmlElement> open = new ArrayDeque<>();
    private final Place file;
    private Locator locator = new LocatorImpl();
    private @Nullable XmlElement last;

    Builder(Place file) {
      this.file = file;
    }

    @Override
    public void setDocumentLocator(Locator given) {
      locator = given;
    }

    /** Called before anything that the DOCTYPE declares or names is read. */
    @Override
    public void startDTD(String name, String publicId, String systemId) {
      throw file.error("has a DOCTYPE, which is refused because it can declare external entities");
    }

    @Override
    public void startElement(String uri, String name, String qualified, Attributes attributes) {
      var element = new XmlElement(qualified, attributes, file, locator.getLineNumber());
      if (open.size() == MOST_DEPTH) {
        throw element.place().error("elements are nested more than " + MOST_DEPTH + " deep");
      } else if (!open.isEmpty()) {
        open.getFirst().children.add(element);
      }
      open.push(element);
    }

    @Override
    public void characters(char[] text, int start, int length) {
      XmlElement element = open.getFirst();
      if (element.content != null) {
        element.content.append(text, start, length);
      } else if (element.children.isEmpty() && !new String(text, start, length).isBlank()) {
        element.content = new StringBuilder().append(text, start, length);
      }
    }

    @Override
    public void endElement(String uri, String name, String qualified) {
      last = open.pop();
    }
  }

  public String name() {
    return name;
  }

  public Place place() {
    return new Place(file.text() + ":" + line);
  }

  /** The text inside an element that has no children, without the space around it. */
  public String content() {
    return content == null ? "" : content.toString().strip();
  }

  public List<XmlElement> children() {
    return children;
  }

  /** The elements at this path of names below this one. */
  public List<XmlElement> all(String... path) {
    List<XmlElement> found = List.of(this);
    for (String step : path) {
      found =
          found.stream()
              .flatMap(e -> e.children.stream())
              .filter(e -> e.name.equals(step))
              .toList();
    }
    return found;
  }

  public Optional<XmlElement> first(String... path) {
    return all(path).stream().findFirst();
  }

  public @Nullable String optional(String attribute) {
    for (int i = 0; i < attributes.length; i += 2) {
      if (attributes[i].equals(attribute)) {
        return attributes[i + 1];
      }
    }
    return null;
  }

  public String text(String attribute, String fallback) {
    return Objects.requireNonNullElse(optional(attribute), fallback);
  }

  public String text(String attribute) {
    String value = optional(attribute);
    if (value == null) {
      throw place().error("<" + name + "> has no " + attribute);
    }
    return value;
  }

  public boolean flag(String attribute) {
    String value = text(attribute, "").strip().toLowerCase(Locale.ROOT);
    return value.equals("true") || value.equals("1");
  }

  /** One of these words; the first if the attribute is absent. */
  String choice(String attribute, String... words) {
    String value = text(attribute, words[0]).strip();
    if (!List.of(words).contains(value)) {
      throw place().error(Names.unknown(attribute, value, List.of(words)));
    }
    return value;
  }

  public double number(String attribute, double fallback) {
    return optional(attribute) == null ? fallback : number(attribute);
  }

  public double number(String attribute) {
    try {
      return Double.parseDouble(text(attribute).strip().replace("INF", "Infinity"));
    } catch (NumberFormatException e) {
      throw place().error(attribute + " must be a number, but is '" + text(attribute) + "'");
    }
  }

  public long whole(String attribute) {
    double value = number(attribute);
    if (value != (long) value) {
      throw place().error(attribute + " must be a whole number, but is '" + text(attribute) + "'");
    }
    return (long) value;
  }
}
