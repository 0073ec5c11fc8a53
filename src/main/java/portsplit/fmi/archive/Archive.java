package portsplit.fmi.archive;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import portsplit.model.Failures;
import portsplit.model.Limits;
import portsplit.model.Place;

/** Unpacks FMUs and SSPs, which come from anywhere. */
public final class Archive {
  private Archive() {}

  /**
   * Unpacks a zip file into an empty folder. Paths that leave the folder, and more data than the
   * limits allow, are refused.
   */
  public static void unpack(Path archive, Path folder, Place place) {
    unpack(archive, folder, place, target -> true);
  }

  /** Unpacks only the entries whose place in the folder is wanted. */
  static void unpack(Path archive, Path folder, Place place, Predicate<Path> wanted) {
    if (!Files.isRegularFile(archive)) {
      throw place.error(Files.isDirectory(archive) ? "is a folder, not a file" : "no such file");
    }
    // Latin-1 decodes any name; those marked as UTF-8 are still read as such.
    try (var zip = new ZipFile(archive.toFile(), StandardCharsets.ISO_8859_1)) {
      List<? extends ZipEntry> entries = zip.stream().limit(Limits.ARCHIVE_ENTRIES + 1).toList();
      if (entries.size() > Limits.ARCHIVE_ENTRIES) {
        throw place.error("holds more than the limit of " + Limits.ARCHIVE_ENTRIES + " files");
      }
      if (entries.stream().mapToDouble(ZipEntry::getSize).sum() > Limits.ARCHIVE_BYTES) {
        throw place.error(
            "unpacks to more than the limit of " + (Limits.ARCHIVE_BYTES >> 30) + " GiB");
      }
      for (ZipEntry entry : entries) {
        Path target = inside(folder, name(entry), place);
        if (wanted.test(target)) {
          extract(zip, entry, target, place);
        }
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw place.error("is not a readable zip archive (" + e.getMessage() + ")");
    } catch (IOException e) {
      throw place.error("cannot be read: " + Failures.reason(e));
    }
  }

  /** Many tools write UTF-8 names without marking them so. */
  private static String name(ZipEntry entry) {
    String name = entry.getName();
    String decoded = new String(name.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    return name.chars().allMatch(c -> c <= 0xFF) && decoded.indexOf(0xFFFD) < 0 ? decoded : name;
  }

  /** The place of a relative path in the folder; an error if it would be outside. */
  public static Path inside(Path folder, String name, Place place) {
    String relative = name.replace('\\', '/');
    try {
      Path path = folder.resolve(relative).normalize();
      if (path.startsWith(folder.normalize()) && !relative.matches("(/|[A-Za-z]:).*")) {
        return path;
      }
    } catch (InvalidPathException e) {
      throw place.error("the path '" + name + "' cannot be used on this system: " + e.getReason());
    }
    throw place.error("the path '" + name + "' leaves the archive's folder");
  }

  private static void extract(ZipFile zip, ZipEntry entry, Path target, Place place)
      throws IOException {
    boolean folder = entry.isDirectory() || entry.getName().endsWith("\\");
    try {
      if (!folder && Files.isDirectory(target)) {
        throw new FileAlreadyExistsException(target.toString());
      }
      Files.createDirectories(folder ? target : target.getParent());
      if (!folder) {
        copy(zip, entry, target, place);
      }
    } catch (ZipException | EOFException e) {
      throw e;
    } catch (FileAlreadyExistsException e) {
      throw place.error("holds '" + entry.getName() + "' both as a file and as a folder");
    } catch (IOException e) {
      throw Failures.writing(target, e);
    }
  }

  private static void copy(ZipFile zip, ZipEntry entry, Path target, Place place)
      throws IOException {
    var checksum = new CRC32();
    byte[] buffer = new byte[1 << 15];
    long size = 0;
    try (InputStream in = zip.getInputStream(entry);
        OutputStream out = Files.newOutputStream(target)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        size += count;
        if (size > entry.getSize()) {
          throw place.error("'" + entry.getName() + "' unpacks to more than the archive says");
        }
        checksum.update(buffer, 0, count);
        out.write(buffer, 0, count);
      }
    }
    if (checksum.getValue() != entry.getCrc()) {
      throw place.error("'" + entry.getName() + "' is damaged: its checksum is wrong");
    }
    target.toFile().setExecutable(true); // some FMUs start programs from their resources
  }
}
