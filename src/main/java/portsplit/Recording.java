package portsplit;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.export.FolderLock;
import portsplit.fmi.host.Hosting;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Summary;
import portsplit.model.FrequencyResponse;
import portsplit.model.NaturalModes;
import portsplit.model.RunException;
import portsplit.model.Variable;
import portsplit.results.AnalysisFiles;
import portsplit.results.ResultFiles;
import portsplit.system.Attempts;
import portsplit.system.PilotObserver;
import portsplit.system.ResultFormat;
import portsplit.system.RowSpool;
import portsplit.system.RunInfo;
import portsplit.system.Session;
import portsplit.system.SystemAnalysis;

/** What a simulation's runs record, and who gets it. */
final class Recording {
  List<String> patterns = List.of();
  double interval;
  long kept = KeptRows.defaultLimit();
  @Nullable Path out;
  ResultFormat format = ResultFormat.CSV;
  Consumer<String> listener = warning -> {};
  private Consumer<Row> observer = row -> {};
  private boolean observed;

  void observe(Consumer<Row> added) {
    observer = observer.andThen(added);
    observed = true;
  }

  private Plan begin(RunInfo system) {
    if (out != null) {
      FolderLock.requireFree(out, "run");
    }
    return system.plan().recording(interval, patterns);
  }

  @SuppressWarnings("try") // each attempt empties the spool by closing it
  Result run(RunInfo system, Hosting hosting, PilotObserver runs) {
    Plan plan = begin(system);
    try (var held = new RowSpool()) {
      return held.deliver(
          observer,
          () ->
              Attempts.run(
                  system.network(),
                  plan,
                  system.engine(),
                  hosting,
                  listener,
                  runs,
                  session -> {
                    held.close();
                    boolean waits = session.provisional() && observed;
                    return attempt(session, session.asRun(system), waits ? held : observer);
                  }));
    }
  }

  private Result attempt(Session session, RunInfo run, Consumer<Row> observers) {
    KeptRows rows = rows(session);
    Consumer<Row> all = rows.andThen(observers);
    Summary summary =
        out == null ? session.run(all) : ResultFiles.run(session, run, out, format, all);
    return new Result(run, summary, rows);
  }

  private KeptRows rows(Session session) {
    return new KeptRows(Variable.names(session.master().columns()), kept);
  }

  /** Starts a run, which calls {@code release} when it is closed. */
  Run open(RunInfo system, Hosting hosting, Runnable release) {
    return Attempts.stepped(
        system.network(),
        begin(system),
        system.engine(),
        hosting,
        listener,
        session -> {
          RunInfo run = session.asRun(system);
          KeptRows rows = rows(session);
          ResultFiles files = out == null ? null : new ResultFiles(session, run, out, format);
          try {
            session.start((files == null ? rows : files.andThen(rows)).andThen(observer));
            return new Run(session, run, rows, files, release);
          } catch (RuntimeException e) {
            try (files) {
              throw e instanceof RunException failure ? session.explained(failure) : e;
            }
          }
        });
  }

  SystemAnalysis analysis(RunInfo run, Hosting hosting) {
    return new SystemAnalysis(run.network(), run.plan(), hosting, listener);
  }

  NaturalModes written(String name, NaturalModes modes) {
    if (out != null) {
      AnalysisFiles.write(out, name, modes);
    }
    return modes;
  }

  FrequencyResponse written(String name, FrequencyResponse response) {
    if (out != null) {
      AnalysisFiles.write(out, name, response);
    }
    return response;
  }
}
