package portsplit.system;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.master.Energy;
import portsplit.master.Row;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Names;
import portsplit.model.RunException;

/**
 * Holds back the rows of a run that may be made again, since an observer cannot take rows back.
 * Many rows go to a temporary file.
 */
@Internal
public final class RowSpool implements Consumer<Row>, AutoCloseable {
  private static final int MOST_BYTES = 1 << 25;

  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private DataOutputStream out = new DataOutputStream(memory);
  private @Nullable TemporaryFolder folder;
  private List<String> names = List.of();
  private long rows;

  @Override
  public void accept(Row row) {
    names = row.names();
    Energy energy = row.energy();
    try {
      if (folder == null && memory.size() > MOST_BYTES) {
        folder = new TemporaryFolder();
        out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file(folder))));
        memory.writeTo(out);
      }
      out.writeDouble(row.time());
      out.writeDouble(energy.initial());
      out.writeDouble(energy.stored());
      out.writeDouble(energy.supplied());
      out.writeDouble(energy.dissipated());
      out.writeDouble(energy.couplingResidual());
      out.writeDouble(energy.largestRise());
      for (int i = 0; i < names.size(); i++) {
        out.writeDouble(row.value(i));
        if (mayBeText(row.value(i))) {
          String text = row.text(i);
          byte[] bytes = text == null ? new byte[0] : text.getBytes(StandardCharsets.UTF_8);
          out.writeInt(text == null ? -1 : bytes.length);
          out.write(bytes);
        }
      }
      rows++;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static boolean mayBeText(double value) {
    return !(Math.abs(value) < 0x1p53);
  }

  private static Path file(TemporaryFolder folder) {
    return folder.path().resolve("rows");
  }

  private static RunException failure(IOException cause) {
    return new RunException(
        "the rows for the observer cannot be kept: " + cause.getMessage(), cause);
  }

  /** Makes the runs, and then hands over the rows of the last, also if that has failed. */
  public <T> T deliver(Consumer<Row> observer, Supplier<T> runs) {
    T result;
    try {
      result = runs.get();
    } catch (RunException e) {
      replay(observer);
      throw e;
    }
    replay(observer);
    return result;
  }

  private void replay(Consumer<Row> observer) {
    try (var in = new DataInputStream(written())) {
      var row = new Stored();
      for (long count = rows; count > 0; count--) {
        row.time = in.readDouble();
        row.energy =
            new Energy(
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble());
        for (int i = 0; i < row.values.length; i++) {
          row.values[i] = in.readDouble();
          int length = mayBeText(row.values[i]) ? in.readInt() : -1;
          row.texts[i] =
              length < 0 ? null : new String(in.readNBytes(length), StandardCharsets.UTF_8);
        }
        observer.accept(row);
      }
    } catch (IOException e) {
      throw failure(e);
    } finally {
      close();
    }
  }

  private InputStream written() throws IOException {
    out.flush();
    return folder == null
        ? new ByteArrayInputStream(memory.toByteArray())
        : new BufferedInputStream(Files.newInputStream(file(folder)));
  }

  /** Forgets the rows so far. It can then take those of another run. */
  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw failure(e);
    } finally {
      if (folder != null) {
        folder.close();
      }
      folder = null;
      memory.reset();
      out = new DataOutputStream(memory);
      rows = 0;
    }
  }

  private final class Stored implements Row {
    final double[] values = new double[names.size()];
    final @Nullable String[] texts = new String[names.size()];
    double time;
    Energy energy = new Energy(0, 0, 0, 0, 0, 0);
    private final Map<String, Integer> positions = new HashMap<>();

    Stored() {
      names.forEach(name -> positions.put(name, positions.size()));
    }

    @Override
    public double time() {
      return time;
    }

    @Override
    public List<String> names() {
      return names;
    }

    @Override
    public double value(int column) {
      return values[column];
    }

    @Override
    public double value(String name) {
      Integer position = positions.get(name);
      if (position == null) {
        throw new InputException(Names.unknown("recorded variable", name, names));
      }
      return values[position];
    }

    @Override
    public @Nullable String text(int column) {
      return texts[column];
    }

    @Override
    public Energy energy() {
      return energy;
    }
  }
}
