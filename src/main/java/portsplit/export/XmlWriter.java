package portsplit.export;

import java.io.StringWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** Writes indented XML. */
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

  XmlWriter open(String name) {
    newLine().write(() -> out.writeStartElement(name));
    depth++;
    return this;
  }

  XmlWriter leaf(String name) {
    return newLine().write(() -> out.writeEmptyElement(name));
  }

  /** Gives the last element an attribute, unless the value is null. */
  XmlWriter with(String attribute, @Nullable Object value) {
    return value == null ? this : write(() -> out.writeAttribute(attribute, value.toString()));
  }

  XmlWriter close() {
    depth--;
    return newLine().write(out::writeEndElement);
  }

  /** The document, once its root is closed. */
  String finish() {
    newLine().write(out::flush);
    return text.toString();
  }

  private XmlWriter newLine() {
    return write(() -> out.writeCharacters("\n" + "  ".repeat(depth)));
  }

  private XmlWriter write(Step step) {
    try {
      step.write();
      return this;
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
  }
}
