package portsplit.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import portsplit.formats.SystemFile;
import portsplit.model.InputException;

/** Runs the cases that are not stored yet, and gathers all of them into a table. */
public final class Sweep implements AutoCloseable {
  private final StudyRunner runner;
  private final SweepCases cases;
  private final Path folder;
  private final int jobs;
  private final CaseStore store;
  private final Revisions revisions = new Revisions();
  private final AtomicInteger ran = new AtomicInteger();
  private final AtomicInteger reused = new AtomicInteger();
  private volatile int share = 1;

  public Sweep(StudyRunner runner, SweepCases cases, Path folder, int jobs, Consumer<String> warn) {
    this.runner = runner;
    this.cases = cases;
    this.folder = folder;
    this.jobs = jobs;
    store = new CaseStore(folder, warn);
  }

  /** The share of the cases to run that is done. Any thread may ask. */
  public double progress() {
    return (ran.get() + runner.underWay()) / Math.max(1, share - reused.get());
  }

  public int ran() {
    return ran.get();
  }

  public int reused() {
    return reused.get();
  }

  /** Runs the shard's cases that have no stored result. One that failed earlier is tried again. */
  public void run(Shard shard) {
    store.read(folder);
    int[] own = shard.cases(cases.grid().size());
    share = own.length;
    inParallel(own.length, i -> runCase(own[i]));
  }

  private boolean runCase(int index) {
    try (SystemFile file = cases.read(index)) {
      String key = cases.fingerprint(index, file, runner, revisions);
      if (store.find(key).filter(stored -> !stored.failed()).isPresent()) {
        reused.incrementAndGet();
        return true;
      }
      store.append(key, cases.run(index, file, runner));
    } catch (InputException unreadable) {
      runner.checkCancelled(); // there is nothing to store: gathering meets the same error
    }
    ran.incrementAndGet();
    return true;
  }

  /** Takes in the cases that a shard stored in another folder. */
  public void include(Path other) {
    if (!Files.isDirectory(other)) {
      throw new InputException("--merge " + other + ": no such folder");
    }
    store.read(other);
  }

  /**
   * The table, if every case is stored. Each case is read again, so a system that was changed while
   * the sweep ran cannot give a table of old and new cases.
   */
  public Optional<SweepTable> gather() {
    store.read(folder);
    CaseResult[] outcomes = new CaseResult[cases.grid().size()];
    boolean whole =
        inParallel(outcomes.length, i -> stored(i).map(found -> outcomes[i] = found).isPresent());
    return whole ? Optional.of(new SweepTable(cases.grid(), List.of(outcomes))) : Optional.empty();
  }

  /** The number of the first case that is not stored, counted from 1; 0 if all are. */
  public int firstMissing() {
    return 1
        + IntStream.range(0, cases.grid().size())
            .filter(i -> stored(i).isEmpty())
            .findFirst()
            .orElse(-1);
  }

  private Optional<CaseResult> stored(int index) {
    try (SystemFile file = cases.read(index)) {
      return store.find(cases.fingerprint(index, file, runner, revisions));
    } catch (InputException e) {
      return Optional.of(cases.failure(index, e, runner));
    }
  }

  /** Does the work for each index, until it once returns false or throws; true if it never did. */
  private boolean inParallel(int count, IntPredicate work) {
    var next = new AtomicInteger();
    var going = new AtomicBoolean(true);
    Runnable worker =
        () -> {
          for (int i = next.getAndIncrement();
              i < count && going.get();
              i = next.getAndIncrement()) {
            boolean done = false;
            try {
              runner.checkCancelled();
              done = work.test(i);
            } finally {
              going.compareAndSet(true, done);
            }
          }
        };
    try {
      CompletableFuture.allOf(
              IntStream.range(0, Math.min(jobs, count))
                  .mapToObj(
                      job ->
                          CompletableFuture.runAsync(
                              worker, task -> new Thread(task, "portsplit-sweep").start()))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    return going.get();
  }

  @Override
  public void close() {
    store.close();
  }
}
