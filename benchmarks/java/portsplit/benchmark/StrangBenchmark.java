package portsplit.benchmark;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import portsplit.fmi.archive.Archive;
import portsplit.fmi.archive.Platform;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.fmi.description.XmlElement;
import portsplit.master.Scheme;
import portsplit.model.Place;
import portsplit.system.Engine;

/** The singlerate system through its FMUs, beside a C loop that makes the same FMI calls. */
@State(Scope.Thread)
@OperationsPerInvocation(StrangBenchmark.STEPS)
public class StrangBenchmark {
  static final int STEPS = 500_000;
  private static final double STEP = 0x1p-14;

  private Work work;
  private TemporaryFolder scratch;
  private Pointer left;
  private Pointer right;

  @Setup(Level.Trial)
  public void compare() {
    open();
    Work.agree(bareC(), portsplit());
    close();
  }

  @Setup(Level.Iteration)
  public void open() {
    work =
        new Work(
            Work.shipped("singlerate"), Scheme.STRANG, STEP, STEPS, Engine.FMU, "right.head.y");
    scratch = new TemporaryFolder();
    left = open("left", 3, 2);
    right = open("right", 2, 0);
  }

  private Pointer open(String name, int ports, int port) {
    Path folder = scratch.path().resolve(name);
    Archive.unpack(Path.of("fmus/singlerate", name + ".fmu"), folder, Place.NOWHERE);
    String guid =
        XmlElement.read(folder.resolve("modelDescription.xml"), Place.NOWHERE).text("guid");
    Object[] arguments = {
      folder.resolve(Platform.host().binary(name)).toString(),
      guid,
      folder.resolve("resources").toUri().toString(),
      ports,
      port
    };
    return Peers.function("open_chain").invokePointer(arguments);
  }

  @TearDown(Level.Iteration)
  public void close() {
    work.close();
    Stream.of(left, right)
        .forEach(chain -> Peers.function("close_chain").invokeVoid(new Object[] {chain}));
    scratch.close();
  }

  @Benchmark
  public double portsplit() {
    return work.run(1);
  }

  @Benchmark
  public double bareC() {
    return Peers.function("strang_loop").invokeDouble(new Object[] {left, right, STEP, STEPS});
  }
}
