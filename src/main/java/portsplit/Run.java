package portsplit;

import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import portsplit.master.Steering;
import portsplit.master.Summary;
import portsplit.model.InputException;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.results.ResultFiles;
import portsplit.system.RunInfo;
import portsplit.system.Session;

/**
 * A run that your program advances, reading variables and setting inputs on the way. It holds FMUs
 * and files, so close it. It is not for several threads at once.
 *
 * <p>A bad name, value or time throws an {@link InputException}, and the run can go on. A failure
 * throws a {@link RunException} and closes the run. A closed run throws an {@link
 * IllegalStateException}.
 */
public final class Run implements AutoCloseable {
  private final Session session;
  private final RunInfo info;
  private final Steering steering;
  private final KeptRows rows;
  private final @Nullable ResultFiles files;

  /** What frees the files that were unpacked to read the system. */
  private final Runnable release;

  private @Nullable Result result;
  private boolean closed;

  /** Whether it is within a step, where an observer or a unit must not call it. */
  private boolean stepping;

  /** The session has started. */
  Run(Session session, RunInfo info, KeptRows rows, @Nullable ResultFiles files, Runnable release) {
    this.session = session;
    this.info = info;
    this.rows = rows;
    this.files = files;
    this.release = release;
    steering = new Steering(session.master());
  }

  /** The time that it has reached, in seconds. */
  public double time() {
    return session.master().reached();
  }

  /**
   * Advances to this time, which must lie between {@link #time} and the stop. A time between two
   * steps cuts a step. If an FMU asks to stop, the run stays where that has happened.
   */
  public Run advanceTo(double time) {
    requireOpen();
    double reachable = steering.reachable(time);
    stepping = true;
    try {
      steering.advanceTo(reachable);
    } catch (RuntimeException e) {
      throw failed(e);
    } finally {
      stepping = false;
    }
    return this;
  }

  /** The present value of a variable, such as {@code left.q[3]}, whether it is recorded or not. */
  public double value(String name) {
    requireOpen();
    DoubleSupplier reader = steering.reader(name);
    try {
      return reader.getAsDouble();
    } catch (RuntimeException e) {
      throw failed(e);
    }
  }

  /**
   * Gives a port, or an input of an FMU or a subsystem, a value that holds until the next. It takes
   * the place of any signal there. On a port it adds to what the links give.
   */
  public Run input(String name, double value) {
    requireOpen();
    Numbers.finite(name, value);
    DoubleConsumer writer = steering.writer(name);
    try {
      writer.accept(value);
    } catch (RuntimeException e) {
      throw failed(e);
    }
    return this;
  }

  /** Ends the run where it stands, writes any files, and closes it. Later calls give the same. */
  public Result result() {
    if (result == null) {
      requireOpen();
      try {
        steering.end();
        Summary summary = session.finish(steering.steered());
        if (files != null) {
          files.complete(summary);
        }
        result = new Result(info, summary, rows);
      } catch (RuntimeException e) {
        throw failed(e);
      }
      free();
    }
    return result;
  }

  private void requireOpen() {
    if (closed || stepping) {
      throw new IllegalStateException(
          closed ? "this run is closed" : "a run cannot be called from within its own step");
    }
  }

  private RuntimeException failed(RuntimeException failure) {
    try {
      if (!(failure instanceof RunException found)) {
        return failure;
      }
      RunException explained = session.explained(found);
      return files == null ? explained : files.failed(explained);
    } finally {
      free();
    }
  }

  private void free() {
    closed = true;
    try (session;
        files) {
      session.master().close();
    } finally {
      release.run();
    }
  }

  /**
   * Frees everything. A run that has reached its stop first gives its {@link #result}; any other is
   * abandoned, and leaves earlier files as they were.
   */
  @Override
  public void close() {
    if (!closed && session.master().over()) {
      result();
    } else if (!closed) {
      requireOpen();
      free();
    }
  }
}
