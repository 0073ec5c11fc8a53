package portsplit.input.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Mat4Writer.letters;
import static portsplit.input.Samples.refused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.input.Mat4Writer;
import portsplit.model.Signal;

/** Tables as other tools write them. In the texts, a slash stands for a line end. */
class ToolTablesTest {
  private static final String RAW =
      "Title: rc/Plotname: Transient/Flags: real/No. Variables: 2/No. Points: 2/Variables:/"
          + "\t0\ttime\ttime/\t1\tv(out)\tvoltage/";

  private final Mat4Writer mat = new Mat4Writer(ByteOrder.LITTLE_ENDIAN);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          Time_ms_,F_N_/0,5/500,7 => F
          Time..ms.,F/0,5/500,7 => F
          TimeInMs,Force_N_/0,5/500,7 => Force (N)
          Time,F/0 sec,5/500 ms,7 => F
          Sample,elapsed,F/0,0,5/1,0.5,7 => F
          Nr,ms,F/1,0,5/2,500,7 => F
          t,a,b/0,1,5/0.5,1,7 => 3
          0 1 0 5/0.5 2 0.5 7 => 4
          time,a,time,F/0,1,0,5/1,1,0.5,7/2,1,, => F
          '#1/double a(1,2)/0 1/float load(2,2) # F/0 5 0.5/# next/7' => load
          double load(2,3)/0;1;5/0.5,1,7 => 3
          """)
  void eachIsTheSameSignal(String text, String column) throws IOException {
    assertSignal(read(write(text), null, column));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          t,F_min,v/0,1,2 => F => unknown column 'F'
          t,F (max),v/0,1,2 => F => unknown column 'F'
          t,F[1],v/0,1,2 => F => unknown column 'F'
          Time__s_,F/0,1 => F => unknown unit of time '_s'
          X,tt,F/1,0,1/2,0.5,1/3,1,1 => F => counts the rows; say with 'time'
          Sample,x,F/0,0,1/1,3,1 => F => counts the rows; say with 'time'
          0,0,1/1,0.1,1/2,0.2,1 => 3 => column 1 may only count the rows
          0 1 0 5/0.5 2 0.5 7 => 3 => column 3 repeats the time
          t,F/0.5-,2-/0,1 => F => holds '0.5-'
          x,F/(0.5),(2.5)/0,1 => F => holds '(0.5)'
          t,F/0,1 => 1 => column 1 is the time
          t,F/0,1 => 3 => there is no column 3
          double a(2,2)/0 1 2 => 2 => a is declared as 2 x 2, but 3 numbers follow
          double a(1,2)/0 1/double b(1,2)/0 1 => 2 => choose one with 'name': a, b
          """)
  void doubtIsRefused(String text, String column, String message) {
    refused(() -> read(write(text), null, column), folder.toString(), message);
  }

  @Test
  void theUserMayNameTheTableAndTheTime() throws IOException {
    assertSignal(read(write("double a(1,2)/0 1/double b(2,2)/0 5 .5 7"), "b", "2"));
    var choice = new TableChoice(null, Column.named("F"), Column.named("x"));
    assertSignal(TableFile.choose(write("Sample,x,F/0,0,5/1,0.5,7"), choice));
  }

  @Test
  void simulinksZeroOrderHoldHolds() throws IOException {
    Signal signal = read(write("time,F/,Interp: zoh/0,5/1,7"), null, "F");
    assertThat(new double[] {signal.at(0.9), signal.at(1)}).containsExactly(5, 7);
  }

  @Test
  void simulinksArrays() throws IOException {
    mat.add("ans", 0, new double[][] {{0, 0.5}, {5, 7}});
    assertSignal(read(mat.write(folder.resolve("a.mat")), null, "2"));
    mat.add("tout", 0, new double[][] {{0}, {0.5}});
    mat.add("yout", 0, new double[][] {{1, 5}, {1, 7}});
    assertSignal(read(mat.write(folder.resolve("b.mat")), "yout", "2"));
  }

  @Test
  void ngspicesRawFiles() throws IOException {
    assertSignal(read(write(RAW + "Values:/ 0\t0/\t5// 1\t5e-1/\t7/"), null, "V(out)"));
    byte[] header = (RAW + "Binary:/").replace('/', '\n').getBytes(UTF_8);
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 32).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(header).putDouble(0).putDouble(5).putDouble(0.5).putDouble(7);
    assertSignal(read(Files.write(folder.resolve("b.raw"), bytes.array()), null, "v(out)"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"binNormal", "binTrans"})
  void aModelicaResultHasAliasesParametersAndEvents(String layout) throws IOException {
    UnaryOperator<double[][]> stored =
        m -> layout.equals("binTrans") ? Mat4Writer.transposed(m) : m;
    mat.add("Aclass", 1, letters("Atrajectory", "1.1", "", layout));
    mat.add("name", 1, stored.apply(letters("time", "G", "F", "k")));
    mat.add("dataInfo", 0, stored.apply(new double[][] {{0, 1}, {2, 2}, {2, -2}, {1, 2}}));
    mat.add("data_1", 0, stored.apply(new double[][] {{0, 9}, {2, 9}}));
    mat.add("data_2", 0, stored.apply(new double[][] {{0, 0}, {1, 2}, {1 - 1e-16, 6}, {2, 8}}));
    Path file = mat.write(folder.resolve("r.mat"));
    assertThat(read(file, null, "G").at(0.5)).isEqualTo(1);
    assertThat(read(file, null, "F").at(1)).isEqualTo(-6);
    assertThat(read(file, null, "k").at(1)).isEqualTo(9);
    refused(() -> read(file, null, "force"), "r.mat: unknown variable 'force'");
  }

  private static void assertSignal(Signal signal) {
    assertThat(((Signal.Table) signal).times()).containsExactly(0, 0.5);
    assertThat(((Signal.Table) signal).values()).containsExactly(5, 7);
  }

  private static Signal read(Path file, @Nullable String table, String column) {
    Column asked =
        column.matches("\\d") ? Column.numbered(Integer.parseInt(column)) : Column.named(column);
    return TableFile.choose(file, new TableChoice(table, asked, Column.UNSTATED));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("table"), text.replace('/', '\n'));
  }
}
