package portsplit.formats.ssp;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.archive.Archive;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.model.Place;

/** The files that were opened for a system, each once. Close it once the runs are done. */
public final class Sources implements AutoCloseable {
  private final List<TemporaryFolder> folders = new ArrayList<>();
  private final Map<Path, SspFiles> unpacked = new HashMap<>();
  private final Map<Path, Description> descriptions = new HashMap<>();

  /** The files at the top level of an SSP or FMU. */
  SspFiles inside(Path file, Place place) {
    return unpacked.computeIfAbsent(
        file.toAbsolutePath().normalize(),
        key -> {
          var folder = new TemporaryFolder();
          folders.add(folder);
          Archive.unpack(file, folder.path(), place);
          return new SspFiles(folder.path(), new SspFiles.Unpacked(folder.path(), place));
        });
  }

  /** A description in an SSP; with an empty variant, the default one. */
  Description variant(Path file, Place place, String variant) {
    SspFiles files = inside(file, place);
    String name = variant.isEmpty() ? "SystemStructure.ssd" : variant;
    Path description = Archive.inside(files.folder(), name, place);
    if (!Files.isRegularFile(description)) {
      throw place.error(
          variant.isEmpty()
              ? "is not an SSP: it has no " + name + " at its top level"
              : "has no " + name);
    }
    return description(files, description);
  }

  /** Each file is read once, so that a system that contains itself can be told. */
  Description description(SspFiles files, Path file) {
    return descriptions.computeIfAbsent(
        file.toAbsolutePath().normalize(), key -> Description.read(files, file));
  }

  @Override
  public void close() {
    folders.forEach(TemporaryFolder::close);
  }
}
