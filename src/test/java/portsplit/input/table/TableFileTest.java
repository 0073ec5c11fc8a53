package portsplit.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static portsplit.input.Samples.refused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Signal;

class TableFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,F\n0,-0.001\n1.125,1234.5\n",
        "Zeit;F\r\n0;-0,001\r\n1,125;1234,5",
        "time;F\n0;-0,001\n1,125;1.234,5",
        "time;F\n0;-0.001\n1.125;1'234.5",
        "time;F\n0,0;-0.001\n1,125;1234.5",
        "time\tF\n0\t−0,001\n1,125\t1\u202F234,5",
        "time,F\n\"0\",\"-0.001\"\n\"1.125\", \"1,234.5\"",
        "time,F\n0,\"-0,001\"\n\"1,125\",\"1234,5\"",
        "sep=:\ntime:F\n0:-0.001\n1.125:1234.5",
        "Shaker, run 3\n2026,\nTime,12:30\n\ntime,F\ns,N\n,\n0,-0.001\n\n1.125,1234.5\n,,\n",
        "Zeit,F\n[ms],[1]\n0,-0.001\n1125,1234.5",
        "Time (ms) , f [N] ,\n0 , -0.001 ,\n1125 , 1234.5 ,",
        "t/min,F\n0,-0.001\n0.01875,1234.5",
        "F,T\n-0.001,0\n1234.5,1.125",
        "Nr;Zeit [ms];F\n0;0;-0,001\n1;1125;1234,5",
        "Sample,Timestamp [s],F\n0,0,-0.001\n1,1.125,1234.5",
        "timeMs,F\n0,-0.001\n1125,1234.5",
        "millis,F\n0,-0.001\n1125,1234.5",
        "F,micros()\n-0.001,0\n1234.5,1125000",
        "ms,F\n0,-0.001\n1125,1234.5",
        "\"time\" \"F\"\n\"1\" 0 -0.001\n\"2\" 1.125 1234.5",
        "\"F\",\"t\"\n\"a\",-0.001,0\n\"b\",1234.5,1.125",
        "time,F\n2024-03-05T10:00:00.000,-0.001\n2024-03-05T10:00:01.125,1234.5",
        "stamp,F\n2024-02-28 23:59:59.5,-0.001\n2024-02-29 00:00:00.625,1234.5",
        "time,F\n2024-03-31T01:59:59+01:00,-0.001\n2024-03-31T03:00:00.125+02:00,1234.5",
        "Datum;Zeit;F\n31.12.2023;23:59:59;-0,001\n01.01.2024;00:00:00,125;1234,5",
        "time F\n2023-12-31 23:59:59 -0.001\n2024-01-01 00:00:00.125 1234.5",
        "time,F\n03/05/2024 11:59:59 AM,-0.001\n03/05/2024 12:00:00.125 PM,1234.5",
        "Start,10:00:00,Rate,100\ntime,F\n10:00:00,-0.001\n10:00:01.125,1234.5",
        "Dauer, ms;F, N\n0;-0,001\n1125;1234,5",
        "time [ms]   F [N]\n0  -0.001\n1125  1234.5",
        "time F\n[ms] [N]\n0  -0.001\n1125  1234.5",
        ",F,time_s\n0,-0.001,0\n1,1234.5,1.125",
        ",,\n,Zeit,F\n,0,-0.001\n,1.125,1234.5",
        "# time F\n 0.0D0   -1.0D-3\n# a remark\n1.125d+00 1.2345+003",
      })
  void savedInAnyWayItIsTheSameTable(String text) throws IOException {
    Signal.Table table = read(text, "F");
    assertThat(table.times()).containsExactly(0, 1.125);
    assertThat(table.values()).containsExactly(-0.001, 1234.5);
  }

  @Test
  void theOnlyColumnNeedsNoName() throws IOException {
    assertThat(read("F,t\n5,0\n7,1", null).values()).containsExactly(5, 7);
    assertThat(read("0,5\n1,7", null).values()).containsExactly(5, 7);
    assertThat(read(",F\n0,5\n1,7", null).times()).containsExactly(0, 1);
  }

  @Test
  void anExactNameWinsAndOtherColumnsMayHoldAnything() throws IOException {
    String text = "T,t,f,F,1,note\n20,0,1,2,3,\"two\nlines\"\n20,1,4,5,6";
    assertThat(read(text, "f").values()).containsExactly(1, 4);
    assertThat(read(text, "F").values()).containsExactly(2, 5);
    assertThat(read(text, "1").values()).containsExactly(3, 6);
    assertThat(read(text, "T").times()).containsExactly(0, 1);
  }

  @Test
  void aRepeatedTimeIsAJumpAndTheEndsHold() throws IOException {
    Signal signal = read("t,F\n1,2\n3,4\n3,10\n4,20", null);
    assertThat(new double[] {signal.at(0), signal.at(2), signal.at(3), signal.at(9)})
        .containsExactly(2, 3, 10, 20);
  }

  @Test
  void thousandsAreTakenAsSuchOnlyWhereOtherNumbersAreGrouped() throws IOException {
    assertThat(read("t;F\n0;1.234\n1;2.000.000", null).values()).containsExactly(1234, 2e6);
    assertThat(read("t;F\n0;1,234", null).values()).containsExactly(1.234);
  }

  /** A slash stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          t;F/0;1.234 => :2: '1.234' could mean 1.234 or 1234
          t;F/0;0,5/1;1.234 => :3: '1.234' could mean
          t,F/0,"1,234" => :2: '1,234' could mean
          t,F/0,5,1,5 => :2: this row has 4 cells, but the header has 2; decimal commas
          t,F/0,/1,2 => :2: column 'F' needs a finite number, but is empty
          t,F/0,1/1,1e999 => :3: column 'F' needs a finite number, but holds '1e999'
          t,F/0,1/1,2f => holds '2f'
          t,F/0,1/#REF!,2 => :3: column 't' needs a finite number
          t,F/x,1/1,2 => :2: column 't' needs a finite number
          t,F/NaN,NaN/1,2 => :2: column 't' needs a finite number
          t,F/2,1/1,2 => :3: times must not fall, but 1 follows 2
          t,F,a/0,1,"x/1,2,y => :2: a quote is not closed
          t,F,F/0,1,2 => :1: the column 'F' could be any of 'F', 'F'
          x,F,T/0,1,2 => :1: the time could be any of 'x', 'T'
          Nr,Dauer [s],F/0,1,2 => :1: the time could be any of 'Nr', 'Dauer [s]'
          Время, мс;F/0;1 => :1: unknown unit of time 'мс'
          F,x/0,1 => :1: 'F' comes first, so it is taken as the time
          t (s),F/ms,N/0,1 => :2: this unit of time contradicts the heading
          t (days),F/0,1 => :1: unknown unit of time 'days'
          t,F => :1: no row of numbers follows the header
          0,1/1,2 => :1: a header that names the columns must come first
          // => : is empty
          """)
  void refusalsNameTheLineAndTheCause(String text, String message) {
    refused(() -> read(text.replace('/', '\n'), "F"), "table.csv", message);
  }

  @Test
  void aWrongOrMissingNameGetsTheValidOnes() {
    String text = "t,force,speed\n0,1,2";
    refused(() -> read(text, "froce"), "unknown column 'froce'; did you mean 'force'?");
    refused(() -> read(text, null), "choose one with 'column': 'force', 'speed'");
  }

  private Signal.Table read(String text, @Nullable String column) throws IOException {
    return (Signal.Table)
        TableFile.read(Files.writeString(folder.resolve("table.csv"), text), column);
  }

  @Test
  void rowNamesWithoutQuotesMustCountTheRows() throws IOException {
    assertThat(read("time F\n1 0 5\n2 0.5 6\n3 1 7", "F").times()).containsExactly(0, 0.5, 1);
    assertThatThrownBy(() -> read("time F\n1 4 5\n2 5 6\n3 6 7", "F"))
        .hasMessageContaining("3 cells");
  }

  @Test
  void timestampsThatLeaveDoubtAreRefused() {
    assertThatThrownBy(() -> read("stamp,F\n10:00:00,n/a\n10:00:01,2\n10:00:02,2", null))
        .hasMessageContainingAll(":2: ", "n/a");
    assertThatThrownBy(() -> read("time,F\n03/05/2024 10:00,1\n04/05/2024 10:00,2", "F"))
        .hasMessageContainingAll(":3: ", "the day or the month");
    assertThatThrownBy(() -> read("time,F\n2024-02-28 10:00,1\n2024-02-30 10:00,2", "F"))
        .hasMessageContainingAll(":3: ", "no date");
    assertThatThrownBy(() -> read("time,F\n10:00:00,1\n5,2", "F"))
        .hasMessageContainingAll(":3: ", "timestamps");
  }
}
