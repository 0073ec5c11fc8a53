package portsplit.results;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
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

/** Runs a session into a folder. Earlier results there are replaced only by complete new ones. */
public final class ResultFiles {
  private static final String ROWS = "results.csv";
  private static final String REPORT = "report.html";
  private static final String MAT = "results.mat";

  /** The files of a finished run. */
  public static final List<String> NAMES = List.of(ROWS, "summary.json", REPORT);

  private ResultFiles() {}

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
  @SuppressWarnings("try") // the lock works by being open
  public static Summary run(
      Session session, RunInfo run, Path folder, ResultFormat format, Consumer<Row> observer) {
    List<Variable> columns = session.master().columns();
    Extremes extremes = session.master().extremes();
    var report = new Report(session, run);
    try (var lock = FolderLock.take(folder, "run");
        var files = new StagedFiles(folder)) {
      Summary summary;
      try (var csv = new CsvWriter(files.open(ROWS), files.partial(ROWS), Variable.names(columns));
          var mat =
              format == ResultFormat.MAT
                  ? new MatWriter(files.open(MAT), files.partial(MAT), columns)
                  : null) {
        Consumer<Row> written = mat == null ? csv : csv.andThen(mat);
        summary = session.run(written.andThen(report).andThen(observer));
      } catch (RunException e) {
        if (e.getCause() instanceof IOException) {
          throw e; // the rows could not be written, and would only keep the disk full
        }
        files.keep(ROWS);
        files.write(REPORT, report.page(session.failure(e))::writeTo);
        files.keep(REPORT);
        throw e.followedBy(
            "The rows so far are in %s, and their report in %s"
                .formatted(files.partial(ROWS), files.partial(REPORT)));
      }
      double step = meanStep(run.plan(), session.master().progress(), summary.steps());
      files.write(
          NAMES.get(1), out -> SummaryFile.write(out, run, step, summary, extremes.ranges()));
      files.write(REPORT, report.page(summary)::writeTo);
      files.commit();
      if (format != ResultFormat.MAT) {
        MatWriter.deleteOwn(folder.resolve(MAT)); // it would pass for this run's
      }
      return summary;
    }
  }
}
