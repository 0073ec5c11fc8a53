package portsplit.fmi;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import portsplit.model.Failures;
import portsplit.model.Limits;
import portsplit.model.Place;

/** An XML element that knows its line, for messages. Names are local: prefixes are dropped. */
public final class Element {
  private static final int MOST_DEPTH = 200;

  private final String name;
  private final String[] attributes;
  private final List<Element> children = new ArrayList<>(0);
  private final Place file;
  private final int line;

  private Element(XMLStreamReader reader, Place file) {
    name = local(reader.getLocalName());
    attributes = new String[2 * reader.getAttributeCount()];
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes[2 * i] = local(reader.getAttributeLocalName(i));
      attributes[2 * i + 1] = reader.getAttributeValue(i);
    }
    this.file = file;
    line = reader.getLocation().getLineNumber();
  }

  private static String local(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  /** Reads the root element. A DOCTYPE is refused, since entities can read files or fill memory. */
  public static Element read(Path path, Place file) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false); // real files omit declarations
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      if (Files.size(path) > Limits.DATA_FILE_BYTES) {
        throw file.error("is larger than the limit of " + (Limits.DATA_FILE_BYTES >> 20) + " MiB");
      }
      return parse(factory.createXMLStreamReader(in), file);
    } catch (XMLStreamException e) {
      String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^.*Message: ", "");
      int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
      throw new Place(file.text() + ":" + line).error("is not valid XML: " + cause);
    } catch (IOException e) {
      throw file.error(Failures.reason(e));
    }
  }

  private static Element parse(XMLStreamReader reader, Place file) throws XMLStreamException {
    Deque<Element> open = new ArrayDeque<>();
    while (true) {
      int event = reader.next();
      if (event == XMLStreamConstants.DTD) {
        throw file.error(
            "has a DOCTYPE, which is refused because it can declare external entities");
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        var element = new Element(reader, file);
        if (open.size() == MOST_DEPTH) {
          throw element.place().error("elements are nested more than " + MOST_DEPTH + " deep");
        } else if (!open.isEmpty()) {
          open.getFirst().children.add(element);
        }
        open.push(element);
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        Element done = open.pop();
        if (open.isEmpty()) {
          return done;
        }
      }
    }
  }

  public String name() {
    return name;
  }

  public Place place() {
    return new Place(file.text() + ":" + line);
  }

  public List<Element> children() {
    return children;
  }

  /** The elements at this path of names below this one. */
  public List<Element> all(String... path) {
    List<Element> found = List.of(this);
    for (String step : path) {
      found =
          found.stream()
              .flatMap(e -> e.children.stream())
              .filter(e -> e.name.equals(step))
              .toList();
    }
    return found;
  }

  public Optional<Element> first(String... path) {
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
    String value = text(attribute, "").strip();
    return value.equals("true") || value.equals("1");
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
