package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class ShippedJarIT {
  @Test
  void carriesTheRuntimeButNoLoggingBindingOrOtherMaster() throws IOException {
    try (var jar = new ZipFile("target/portsplit.jar")) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("portsplit/native/sources/runtime.c")
          .noneMatch(name -> name.matches("(?i).*(log4j|slf4j/impl|intocps).*"));
    }
  }
}
