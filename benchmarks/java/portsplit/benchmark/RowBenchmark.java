package portsplit.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;

/** Masses and springs in a row, each a unit of its own: opening, 2,000 steps, and closing. */
@State(Scope.Thread)
public class RowBenchmark {
  @Param({"100", "1000"})
  public int units;

  @Param({"FMU", "JAVA"})
  public Engine engine;

  @Benchmark
  public double run() {
    List<UnitSpec> parts = new ArrayList<>();
    List<String> ports = new ArrayList<>();
    for (int i = 0; i < units / 2; i++) {
      parts.add(Work.unit("m" + i, Chain.of(1).mass(0.3).wall(false), Map.of(0, Math.sin(i))));
      parts.add(Work.unit("s" + i, Spring.of(50), Map.of()));
      ports.addAll(List.of("s" + i + ".head", "m" + i + ".tail"));
      if (i > 0) {
        ports.addAll(List.of("s" + (i - 1) + ".tail", "m" + i + ".head"));
      }
    }
    return new Work(
            Work.network(parts, ports.toArray(String[]::new)),
            Scheme.STRANG,
            0.01,
            2000,
            engine,
            "m0.head.y")
        .once();
  }
}
