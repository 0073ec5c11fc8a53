package portsplit.export;

import java.io.StringWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** Writes indented XML. Attributes are given as name, value, ...; a null value is left out. */
final class XmlWriter {
  private final StringWriter text = new StringWriter();
  private final XMLStreamWriter out;
  private int depth;

  private interface Step {
    void write() throws XMLStreamException;
  }

  XmlWriter() {
    try {
      out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    text.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
  }

  XmlWriter open(String name, @Nullable Object... attributes) {
    line(() -> out.writeStartElement(name), attributes);
    depth++;
    return this;
  }

  XmlWriter leaf(String name, @Nullable Object... attributes) {
    return line(() -> out.writeEmptyElement(name), attributes);
  }

  XmlWriter close() {
    depth--;
    return line(out::writeEndElement);
  }

  private XmlWriter line(Step step, @Nullable Object... attributes) {
    try {
      out.writeCharacters("\n" + "  ".repeat(depth));
      step.write();
      for (int i = 0; i < attributes.length; i += 2) {
        if (attributes[i + 1] != null) {
          out.writeAttribute(String.valueOf(attributes[i]), String.valueOf(attributes[i + 1]));
        }
      }
      return this;
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The document, once its root is closed. */
  String finish() {
    line(out::flush);
    return text.toString();
  }
}
