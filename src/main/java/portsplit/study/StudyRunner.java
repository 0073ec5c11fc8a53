package portsplit.study;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import portsplit.fmi.host.Hosting;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.system.Attempts;
import portsplit.system.Engine;
import portsplit.system.Session;

/** Opens the runs of one study, on any number of threads, and can cancel them all. */
public final class StudyRunner {
  private final Engine engine;
  private final Hosting hosting;
  private final Set<Master> running = ConcurrentHashMap.newKeySet();
  private volatile boolean cancelled;

  public StudyRunner(Engine engine) {
    this(engine, Hosting.DEFAULT);
  }

  public StudyRunner(Engine engine, Hosting hosting) {
    this.engine = engine.usable();
    this.hosting = hosting;
  }

  Engine engine() {
    return engine;
  }

  /** Opens a session for each attempt at the work, and closes it after. */
  <T> T with(Network network, Plan plan, Consumer<String> warn, Function<Session, T> work) {
    return Attempts.run(network, plan, engine, hosting, warn, this::watch, work);
  }

  /** Opens a system without running it, and returns the number of its recorded variables. */
  int check(Network network, Plan plan, Consumer<String> warn) {
    return Attempts.open(
        network, plan, engine, hosting, warn, session -> session.master().columns().size());
  }

  private <T> T watch(Master master, Supplier<T> work) {
    running.add(master);
    try {
      checkCancelled();
      return work.get();
    } finally {
      running.remove(master);
    }
  }

  /** The shares that the unfinished runs have done, summed. */
  double underWay() {
    return running.stream().mapToDouble(Master::progress).filter(share -> share > 0).sum();
  }

  /** Throws if the study cannot go on: it was cancelled, or the machine could not write a file. */
  void checkSurvivable(RuntimeException failure) {
    checkCancelled();
    if (failure instanceof RunException && failure.getCause() instanceof IOException) {
      throw failure;
    }
  }

  /** The reason why one run failed, on one line, if the study can go on. */
  String reason(RuntimeException failure) {
    checkSurvivable(failure);
    return oneLine(String.valueOf(failure.getMessage()));
  }

  static String oneLine(String text) {
    return text.replaceAll("\\s*\\p{Cc}\\s*", " ");
  }

  /** Any thread may call this. */
  public void cancel() {
    cancelled = true;
    running.forEach(Master::cancel);
  }

  void checkCancelled() {
    if (cancelled) {
      throw new RunException("interrupted");
    }
  }
}
