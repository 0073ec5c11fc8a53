package portsplit.input;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  private static final String TEXT = "# Länge in µm, 5 €\nstop = 1\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeWithOrWithoutAMark(String charset) throws IOException {
    assertThat(read(TEXT.getBytes(charset))).isEqualTo(TEXT);
    assertThat(read(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(TEXT);
    assertThat(read("\uFEFF".getBytes(charset))).isEmpty();
  }

  @Test
  void windows1252AloneOrAmongUtf8() throws IOException {
    assertThat(read(TEXT.getBytes("windows-1252"))).isEqualTo(TEXT);
    assertThat(read(new byte[] {(byte) 0xC3, (byte) 0xA4, (byte) 0x80, (byte) 0xE4}))
        .isEqualTo("ä€ä");
  }

  @Test
  void everyLineEndBecomesALineFeed() throws IOException {
    assertThat(read("a\r\nb\rc\n\nd\r\r\n\032".getBytes(StandardCharsets.UTF_8)))
        .isEqualTo("a\nb\nc\n\nd\n");
  }

  @Test
  void refusalsNameTheFileAndTheCause() throws IOException {
    refused(() -> read(new byte[1001]), "file.txt: is larger than the limit of 1000 bytes");
    refused(() -> read(new byte[] {'a', '\n', 1}), "file.txt:2: is binary");
    refused(() -> read(new byte[] {'P', 'K', 3, 4}), "is a workbook or an archive");
    refused(() -> read(new byte[] {-1, -2, 'a', 0, 'b'}), "damaged UTF-16LE");
    refused(() -> TextFile.read(folder, 10), "is a folder");
    refused(
        () -> TextFile.read(folder.resolve("File.text"), 10),
        "File.text: no such file or folder; did you mean 'file.txt'?");
  }

  private String read(byte[] bytes) throws IOException {
    return TextFile.read(Files.write(folder.resolve("file.txt"), bytes), 1000);
  }
}
