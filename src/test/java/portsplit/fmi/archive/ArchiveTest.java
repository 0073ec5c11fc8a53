package portsplit.fmi.archive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static portsplit.testing.ForeignFmu.DESCRIPTION;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Place;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;

/** FMU files that are damaged, foreign to FMI 2.0, or made to do harm. */
class ArchiveTest extends ForeignRuns {
  private static final List<String> PIECES =
      List.of("", "\"", "<", "&", "&#0;", "\u00ff", "-1", "1e99", "NaN", "<!DOCTYPE a [", "<!--");

  private ForeignFmu fmu() {
    return ForeignFmu.best(file(), "rollback");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fmiVersion="2.0"    | fmiVersion="4.0"     | is an FMI 4.0 FMU
          fmiVersion="2.0"    | fmiVersion="4.0"     | is an FMI 4.0 FMU
          <CoSimulation       | <Other               | offers neither
          </ModelVariables>   | </Variables>         | is not valid XML
          UTF-8               | UTF-9                | UTF-9
          causality="input"   | causality="Input"    | causality
          valueReference="3"  | valueReference="-3"  | valueReference -3 is out of range
          valueReference="3"  | valueReference="3.5" | must be a whole number
          <Unknown index="21" | <Unknown index="999" | is not the index of a variable
          stopTime="2"        | stopTime="2,5"       | stopTime must be a number
          Identifier="strict" | Identifier="../../../x" | leaves the archive
          """)
  void aWrongDescriptionIsNamed(String right, String wrong, String cause) {
    run(fmu().describe(xml -> xml.replace(right, wrong)).pack(), "").fails(2, "a.fmu", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
  void theDeclaredEncodingIsRead(String encoding) throws IOException {
    ForeignFmu fmu = fmu();
    String xml = new String(fmu.entry(DESCRIPTION), UTF_8).replace("UTF-8", encoding);
    String mark = encoding.equals("UTF-8") ? "\ufeff" : "";
    fmu.with(DESCRIPTION, (mark + xml).getBytes(Charset.forName(encoding))).pack();
    ok(unit("a", "colour = 'grün'"), "");
    assertThat(last()).containsEntry("a.digest", 20.0);
  }

  @Test
  void externalEntitiesAreRefused() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret.txt"), "a secret");
    for (String declaration : List.of("[<!ENTITY e SYSTEM '%s'>]", "SYSTEM '%s'")) {
      String doctype = "?><!DOCTYPE fmiModelDescription " + declaration.formatted(secret.toUri());
      fmu()
          .describe(xml -> xml.replace("?>", doctype + ">").replace("<Outputs>", "<Outputs>&e;"))
          .pack();
      assertThat(run(file(), "").fails(2, "has a DOCTYPE").err()).doesNotContain("a secret");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"../left", "resources/../../left", "..\\left", "C:/left"})
  void pathsThatLeaveTheFolderAreRefused(String name) {
    run(fmu().with(name, new byte[1]).pack(), "").fails(2, "a.fmu", "leaves the archive's folder");
  }

  @Test
  void anAbsolutePathIsRefused() {
    Path target = folder.resolve("left");
    run(fmu().with(target.toString(), new byte[1]).pack(), "").fails(2, "leaves the archive's");
    assertThat(target).doesNotExist();
  }

  @Test
  void whatIsNoFmuIsNamed() throws IOException {
    run(file(), "").fails(2, "a.fmu: no such file");
    run(fmu().without(DESCRIPTION).pack(), "").fails(2, "has no modelDescription.xml");
    run(fmu().with("binaries", new byte[1]).pack(), "").fails(2, "as a file and as a folder");
    run(Files.writeString(file(), "text"), "").fails(2, "is not a readable zip archive");
  }

  @Test
  void oversizedArchivesAreRefusedWhateverTheyDeclare() throws IOException {
    declareSizes(0xF000_0000);
    run(file(), "").fails(2, "more than the limit of 4 GiB");
    declareSizes(100);
    run(file(), "").fails(2, "unpacks to more than the archive says");
  }

  /** Overwrites each entry's size in the central directory. */
  private void declareSizes(int size) throws IOException {
    var zip = ByteBuffer.wrap(Files.readAllBytes(fmu().pack())).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = zip.getInt(zip.limit() - 6); zip.getInt(at) == 0x02014b50; ) {
      zip.putInt(at + 24, size);
      at += 46 + zip.getShort(at + 28) + zip.getShort(at + 30) + zip.getShort(at + 32);
    }
    Files.write(file(), zip.array());
  }

  @Test
  void utf8NamesAreReadEvenIfUnmarked() throws IOException {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
    try (var zip = new ZipOutputStream(Files.newOutputStream(file()), ISO_8859_1)) {
      zip.putNextEntry(new ZipEntry(new String("größe".getBytes(UTF_8), ISO_8859_1)));
    }
    Archive.unpack(file(), out(), Place.NOWHERE);
    assertThat(out().resolve("größe")).exists();
  }

  @Test
  void mutationsEndInAResultOrAClearError() throws IOException {
    var random = new Random(5);
    byte[] description = fmu().entry(DESCRIPTION);
    byte[] zip = Files.readAllBytes(fmu().pack());
    Set<Integer> statuses = new HashSet<>();
    var printed = new ByteArrayOutputStream();
    PrintStream stderr = System.err;
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      for (int i = 0; i < 300; i++) {
        if (i % 3 == 0) {
          // Mostly in the directory at the end, since a checksum catches all the rest alike.
          Files.write(file(), mutate(zip, i % 2 == 0 ? 0 : zip.length - 200, random));
        } else {
          fmu().with(DESCRIPTION, mutate(description, 0, random)).pack();
        }
        Cli cli = run(file(), "--step 0.5 --stop 1");
        statuses.add(cli.status());
        cli.fails(cli.status(), cli.status() == 0 ? "" : cli.status() == 1 ? "unit a" : "a.fmu");
      }
    } finally {
      System.setErr(stderr);
    }
    assertThat(printed.toString(UTF_8)).isEmpty();
    assertThat(statuses).contains(0, 2).isSubsetOf(0, 1, 2);
    fmu().pack(); // a description that lies can lead to forbidden calls, so empty the journal
  }

  private static byte[] mutate(byte[] original, int from, Random random) {
    int reach =
        random.nextInt(3) == 0 ? Math.min(400, original.length - from) : original.length - from;
    int at = from + random.nextInt(reach);
    byte[] bytes = original.clone();
    switch (random.nextInt(6)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1, 2 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      default -> {
        var text = new StringBuilder(new String(bytes, ISO_8859_1));
        int quote = text.indexOf("=\"", at);
        int start = quote >= 0 && random.nextBoolean() ? quote + 2 : at;
        text.replace(start, start + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
        bytes = text.toString().getBytes(ISO_8859_1);
      }
    }
    return bytes;
  }
}
