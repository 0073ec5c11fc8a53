package portsplit.master;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.master.control.Schedule;

/** Knows when a row is due, and hands it to those who watch the run. */
final class RowWriter {
  /** Other tools' FMUs may take far more steps than their motion needs, and are slow to read. */
  private static final int FOREIGN_SAMPLES = 16_000;

  Consumer<Row> observer = row -> {};

  private final Plan plan;
  private final Recorder recorder;
  private final double sampleInterval;
  private final boolean everyStep;
  private @Nullable Extremes extremes;
  private double nextRow;
  private double nextSample;

  RowWriter(Plan plan, Recorder recorder, boolean foreign) {
    this.plan = plan;
    this.recorder = recorder;
    sampleInterval = foreign ? (plan.stop() - plan.start()) / FOREIGN_SAMPLES : 0;
    everyStep = plan.interval() == 0 && !plan.controlled();
  }

  Extremes extremes() {
    if (extremes == null) {
      extremes = new Extremes(recorder.columns(), recorder.tables(), !plan.rowsShowAll());
    }
    return extremes;
  }

  /** Whether the present step ends in a row. A run that writes every step has one at each event. */
  boolean due(Schedule schedule) {
    double end = schedule.end();
    return (everyStep ? schedule.endsPiece() : schedule.endsOnGrid() && end >= nextRow)
        || end == plan.stop();
  }

  /** Under a tolerance, steps are short where the motion is fast, so the extremes see each. */
  boolean sampleDue(double time) {
    return extremes != null && plan.controlled() && time >= nextSample;
  }

  void write(double time) {
    observer.accept(sample(time));
    nextRow = plan.rowAfter(time);
  }

  Row sample(double time) {
    Row row = recorder.read(time);
    if (extremes != null) {
      extremes.add(row);
      nextSample = time + sampleInterval;
    }
    return row;
  }
}
