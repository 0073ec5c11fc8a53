package portsplit.results;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.export.FolderLock;
import portsplit.export.StagedFiles;
import portsplit.master.Extremes;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Summary;
import portsplit.model.RunException;
import portsplit.model.Variable;
import portsplit.report.Report;
import portsplit.system.ResultFormat;
import portsplit.system.RunInfo;
import portsplit.system.Session;

/** A session's files in a folder. Earlier results there are replaced only by complete new ones. */
public final class ResultFiles implements Consumer<Row>, AutoCloseable {
  private static final String ROWS = "results.csv";
  private static final String REPORT = "report.html";
  private static final String MAT = "results.mat";

  /** The files of a finished run. */
  public static final List<String> NAMES = List.of(ROWS, "summary.json", REPORT);

  private final Session session;
  private final RunInfo run;
  private final Path folder;
  private final Extremes extremes;
  private final Report report;
  private final FolderLock lock;
  private final StagedFiles files;
  private @Nullable CsvWriter csv;
  private @Nullable MatWriter mat;

  /** Takes the folder, before the session starts. */
  public ResultFiles(Session session, RunInfo run, Path folder, ResultFormat format) {
    this.session = session;
    this.run = run;
    this.folder = folder;
    List<Variable> columns = session.master().columns();
    extremes = session.master().extremes();
    report = new Report(session, run);
    files = new StagedFiles(folder);
    lock = FolderLock.take(folder, "run");
    try {
      csv = new CsvWriter(files.open(ROWS), files.partial(ROWS), Variable.names(columns));
      mat =
          format == ResultFormat.MAT
              ? new MatWriter(files.open(MAT), files.partial(MAT), columns)
              : null;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The files of a finished run in this format. */
  public static List<String> names(ResultFormat format) {
    return format == ResultFormat.MAT ? List.of(ROWS, MAT, NAMES.get(1), REPORT) : NAMES;
  }

  private static double meanStep(Plan plan, double share, long steps) {
    return plan.controlled() && steps > 0
        ? share * (plan.stop() - plan.start()) / steps
        : plan.step();
  }

  /** Runs, and hands each row to the observer once it is written. */
  public static Summary run(
      Session session, RunInfo run, Path folder, ResultFormat format, Consumer<Row> observer) {
    try (var files = new ResultFiles(session, run, folder, format)) {
      Summary summary;
      try {
        summary = session.run(files.andThen(observer));
      } catch (RunException e) {
        throw files.failed(e);
      }
      files.complete(summary);
      return summary;
    }
  }

  @Override
  public void accept(Row row) {
    Objects.requireNonNull(csv).accept(row);
    if (mat != null) {
      mat.accept(row);
    }
    report.accept(row);
  }

  @SuppressWarnings("try") // the writers are only closed here
  private void endRows() {
    try (CsvWriter text = csv;
        MatWriter binary = mat) {
      csv = null;
      mat = null;
    }
  }

  /** Keeps the rows so far under their partial name, and returns the failure that says so. */
  public RunException failed(RunException failure) {
    if (failure.getCause() instanceof IOException) {
      return failure; // the rows could not be written, and would only keep the disk full
    }
    endRows();
    files.keep(ROWS);
    files.write(REPORT, report.page(session.failure(failure))::writeTo);
    files.keep(REPORT);
    return failure.followedBy(
        "The rows so far are in %s, and their report in %s"
            .formatted(files.partial(ROWS), files.partial(REPORT)));
  }

  /** Writes the rest, and gives all files their own names. */
  public void complete(Summary summary) {
    boolean hasMat = mat != null;
    endRows();
    double step = meanStep(run.plan(), session.master().progress(), summary.steps());
    files.write(NAMES.get(1), out -> SummaryFile.write(out, run, step, summary, extremes.ranges()));
    files.write(REPORT, report.page(summary)::writeTo);
    files.commit();
    if (!hasMat) {
      MatWriter.deleteOwn(folder.resolve(MAT)); // it would pass for this run's
    }
  }

  /** Deletes what is neither complete nor kept, and frees the folder. */
  @Override
  public void close() {
    try (lock;
        files) {
      endRows();
    } catch (RunException ignored) {
      // Rows that are still open belong to a run that has failed, and that has its own error.
    }
  }
}
