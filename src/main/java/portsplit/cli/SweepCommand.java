package portsplit.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.model.InputException;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.study.ParameterGrid;
import portsplit.study.Shard;
import portsplit.study.StudyRunner;
import portsplit.study.Sweep;
import portsplit.study.SweepCases;
import portsplit.study.SweepTable;

@Command(
    name = "sweep",
    description = "Run a system for every combination of some values, into one table.",
    footer = {
      "  portsplit sweep fmus/singlerate --vary left.damping=0:1:21 --record 'right.q[1]'",
      "  portsplit sweep system.toml --vary left.mass=0.1:10:9:log --vary run.scheme=strang,jacobi",
      "  portsplit sweep system.toml --vary left.stiffness=1:1e6:7:log --tolerance 1e-6",
      "  portsplit sweep system.toml --vary left.damping=0:1:1001 --shard 3/8 --out part3",
      "  portsplit sweep system.toml --vary left.damping=0:1:1001 --merge part* --out all",
      "%nTo resume a sweep that was interrupted, give the same command again."
    })
final class SweepCommand implements Runnable {
  private static final int MOST_JOBS = 4096;

  @Mixin private SystemOptions source;
  @Mixin private ToleranceOption tolerance;
  @Mixin private EngineOption engine;
  @Mixin private HostOptions hosting;
  @Mixin private Terminal terminal;

  @Option(
      names = "--vary",
      paramLabel = "NAME=VALUES",
      required = true,
      order = 0,
      description =
          "A name as for --set, with FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,C. Repeatable.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--record",
      paramLabel = "GLOB",
      order = 11,
      description = "Add the final, least and greatest value of what matches. Repeatable.")
  private List<String> patterns = new ArrayList<>();

  @Option(
      names = "--interval",
      paramLabel = "T",
      order = 12,
      description = "Record a row this often, instead of as the extremes need it.")
  private double interval;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      order = 13,
      description = "Run this many cases at once; by default one on each core.")
  private int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      order = 14,
      description = "Run only part I of N, counted from 1.")
  private @Nullable String shard;

  @Option(
      names = "--merge",
      paramLabel = "DIR",
      arity = "1..*",
      order = 15,
      description = "Run nothing, and make the table from the shards in these folders.")
  private List<Path> merged = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 16,
      description = "The folder for the table, the plots and the cases; by default results/NAME.")
  private @Nullable Path out;

  @Override
  @SuppressWarnings("try") // these resources work by being open
  public void run() {
    Numbers.count("--jobs", jobs, MOST_JOBS);
    if (shard != null && !merged.isEmpty()) {
      throw new InputException("give --shard or --merge, but not both");
    }
    Shard part = Shard.parse(shard == null ? "1/1" : shard);
    var cases =
        new SweepCases(
            source.path,
            source.changes(tolerance.value),
            new ParameterGrid(varied),
            interval,
            patterns);
    terminal.notePlatform();
    var runner = new StudyRunner(engine.value, hosting.value());
    String name = cases.check(runner, terminal::warn);
    Path folder = out == null ? Path.of("results", name) : out;
    try (var interruption = new Interruption(runner::cancel);
        var sweep = new Sweep(runner, cases, folder, jobs, terminal::warn)) {
      merged.forEach(sweep::include);
      if (merged.isEmpty()) {
        run(sweep, part);
        terminal.say(
            "%s: %s cases; ran %s and reused %s\n"
                .formatted(name, cases.grid().size(), sweep.ran(), sweep.reused()));
      }
      Optional<SweepTable> table = sweep.gather();
      if (table.isPresent()) {
        show(table.get(), folder, name);
      } else if (part.count() > 1) {
        terminal.say(
            "Shard %s is stored in %s. The table waits for the other shards."
                .formatted(shard, folder));
      } else {
        throw new RunException(
            merged.isEmpty()
                ? "the system changed while the sweep ran, so no table was written; run it again"
                : "cases are missing, first case "
                    + sweep.firstMissing()
                    + ", so no table was written: its shard is left out or not finished,"
                    + " or it had another system or other options");
      }
    }
  }

  private void run(Sweep sweep, Shard part) {
    try {
      terminal.await(
          sweep::progress,
          "vary fewer values, take a longer step or a looser tolerance, or split it with --shard",
          () -> sweep.run(part));
    } catch (RunException e) {
      throw new RunException(
          "%s\nStopped after %s cases; the same command resumes the sweep."
              .formatted(e.getMessage(), sweep.ran() + sweep.reused()),
          e);
    }
  }

  private void show(SweepTable table, Path folder, String name) {
    List<String> files = table.write(folder, name);
    terminal.table(table.excerpt());
    terminal.wrote(files, folder);
    table.troubles().forEach(terminal::warn);
    if (table.allFailed()) {
      throw new RunException("every case failed");
    }
  }
}
