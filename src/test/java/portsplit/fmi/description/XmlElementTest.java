package portsplit.fmi.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.model.Place;

/** Large files are read under the XML limits of JDK 25, which are set here on any JDK. */
class XmlElementTest {
  private static final Map<String, String> LIMITS =
      Map.of(
          "jdk.xml.totalEntitySizeLimit", "100000",
          "jdk.xml.maxGeneralEntitySizeLimit", "100000",
          "jdk.xml.elementAttributeLimit", "200",
          "jdk.xml.maxElementDepth", "100");

  @TempDir Path folder;

  @BeforeEach
  void lowerLimits() {
    LIMITS.forEach(System::setProperty);
  }

  @AfterEach
  void restoreLimits() {
    LIMITS.keySet().forEach(System::clearProperty);
  }

  private XmlElement read(String xml) throws IOException {
    return XmlElement.read(Files.writeString(folder.resolve("large.xml"), xml), Place.NOWHERE);
  }

  @Test
  void manyEscapes() throws IOException {
    XmlElement root = read("<all>" + "<v text='&quot;a&lt;b&#x22;'/>".repeat(60_000) + "</all>");
    assertThat(root.children()).hasSize(60_000);
    assertThat(root.children().get(59_999).text("text")).isEqualTo("\"a<b\"");
  }

  @Test
  void manyAttributes() throws IOException {
    String attributes =
        IntStream.range(0, 300).mapToObj(i -> " a" + i + "='7'").collect(Collectors.joining());
    assertThat(read("<all" + attributes + "/>").whole("a299")).isEqualTo(7);
  }

  @Test
  void deepNesting() throws IOException {
    String[] path = "a,".repeat(149).split(",");
    assertThat(read("<a>".repeat(150) + "</a>".repeat(150)).all(path)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, UTF-8, UTF-8",
    "UTF-8, UTF-16, UTF-16BE",
    "UTF-8, ISO-8859-1, windows-1252",
    "US-ASCII, UTF-8, UTF-8"
  })
  void aWrongDeclarationOfTheEncodingIsCalledThat(String declared, String real, String named)
      throws IOException {
    String xml = "<?xml version='1.0' encoding='" + declared + "'?><a unit='°C'/>";
    Path file = Files.write(folder.resolve("a.xml"), xml.getBytes(Charset.forName(real)));
    assertThatThrownBy(() -> XmlElement.read(file, Place.NOWHERE))
        .hasMessageMatching(
            "declares the encoding " + declared + ", but is written in [^;]*" + named + ";.*");
  }

  @Test
  void otherFaultsAreNotBlamedOnTheEncoding() {
    assertThatThrownBy(() -> read("<?xml version='1.0' encoding='UTF-8'?><a unit='°C'>"))
        .hasMessageContaining("is not valid XML");
  }
}
