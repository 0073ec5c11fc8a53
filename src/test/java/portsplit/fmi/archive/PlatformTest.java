package portsplit.fmi.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;
import portsplit.testing.Zips;

/** Which binary of an FMU is chosen on a Mac. None is loaded. */
class PlatformTest {
  @TempDir Path folder;

  private Path chosen(String folders, String processor) throws IOException {
    Map<String, byte[]> files =
        Zips.files(Files.readAllBytes(Path.of("src/test/resources/released/link.fmu")));
    for (String name : folders.split(" ", -1)) {
      files.put("binaries/" + name + "/link.dylib", new byte[1]);
    }
    Path xml = Files.writeString(folder.resolve("side.xml"), "<side modelIdentifier='link'/>");
    try (Fmu fmu = Fmu.unpack(Files.write(folder.resolve("link.fmu"), Zips.pack(files)))) {
      return fmu.binary(XmlElement.read(xml, Place.NOWHERE), Platform.DARWIN64, processor);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "darwin64 aarch64-darwin, aarch64, aarch64-darwin",
    "aarch64-darwin, aarch64, aarch64-darwin",
    "darwin64, aarch64, darwin64",
    "darwin64 aarch64-darwin, x86_64, darwin64"
  })
  void theProcessorsOwnFolderComesFirst(String folders, String processor, String expected)
      throws IOException {
    assertThat(chosen(folders, processor)).endsWithRaw(Path.of(expected, "link.dylib"));
  }

  @Test
  void anErrorNamesBothFolders() {
    assertThatThrownBy(() -> chosen("win64", "aarch64"))
        .hasMessageContaining("aarch64-darwin or darwin64; it has win64");
  }
}
