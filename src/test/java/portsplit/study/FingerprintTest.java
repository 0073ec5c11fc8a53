package portsplit.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.testing.Zips;

/** What tells one stored case of a sweep from another. */
class FingerprintTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @TempDir Path folder;

  /** Its components are all later than the format. */
  record Later(Optional<Double> first, Optional<Double> second) {}

  @Test
  void aLaterComponentCountsWithItsNameWhereItIsGiven() {
    Optional<Double> none = Optional.empty();
    assertThat(
            Stream.of(
                    new Later(none, none),
                    new Later(Optional.of(0.0), none),
                    new Later(Optional.of(1.0), none),
                    new Later(none, Optional.of(1.0)))
                .map(Fingerprint::of))
        .doesNotHaveDuplicates();
  }

  private String revision(String unit, String more) throws IOException {
    String text = "[run]\nstep = 0.1\nstop = 1\n[units.a]\n" + unit + "\n" + more;
    Path file = Files.writeString(folder.resolve("system.toml"), text);
    try (SystemFile system = SystemFile.read(file, Overrides.NONE)) {
      return new Revisions().of(system.network(), system.plan());
    }
  }

  @Test
  void casesWithChangedMethodsAreNotThoseOfTheRelease() throws IOException {
    byte[] ssp = Files.readAllBytes(RELEASED.resolve("system.ssp"));
    Files.write(folder.resolve("no-contract.fmu"), Zips.files(ssp).get("resources/link.fmu"));
    Files.copy(RELEASED.resolve("ramp.csv"), folder.resolve("ramp.csv"));
    String spring = "model = 'spring'\nstiffness = 1";
    assertThat(
            List.of(
                revision("fmu = 'no-contract.fmu'", ""),
                revision(spring, "[inputs]\n'a.head' = { table = 'ramp.csv', column = 'force' }"),
                revision(spring, "[[connections]]\nfrom = 'a.head.y'\nto = 'a.tail.u'")))
        .doesNotContain(revision(spring, ""));
  }
}
