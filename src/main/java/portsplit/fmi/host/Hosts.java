package portsplit.fmi.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Platform;

/** The processes in which the FMUs of one run live. Each is started when it is first needed. */
public final class Hosts implements AutoCloseable {
  private final Hosting hosting;
  private final Consumer<String> warnings;
  private final List<CallQueue> queues = new ArrayList<>();
  private final Set<String> printed = new HashSet<>();
  private @Nullable CallQueue own;
  private @Nullable CallQueue foreign;
  private boolean hostless;

  public Hosts(Hosting hosting, Consumer<String> warnings) {
    this.hosting = hosting;
    this.warnings = warnings;
    hostless = hosting.inProcess();
  }

  /** Makes every call in a host that takes long fail. For Ctrl-C. */
  public static void interruptAll() {
    HostProcess.interruptAll();
  }

  /** For an FMU that this build has exported; {@code apart} if it may get a thread of its own. */
  public CallQueue own(boolean apart) {
    if (apart) {
      return new CallQueue(new OwnProcess(false), warnings);
    } else if (own == null) {
      own = own(true);
    }
    return own;
  }

  /** For an FMU from a file; {@code apart} if it needs a thread or a process to itself. */
  public CallQueue foreign(boolean apart) {
    if (apart) {
      var queue = new CallQueue(residence(), warnings);
      queues.add(queue);
      return queue;
    } else if (foreign == null) {
      foreign = foreign(true);
    }
    return foreign;
  }

  private FmuProcess residence() {
    if (!Platform.hasNativeParts()) {
      if (!hostless && Double.isFinite(hosting.timeout())) {
        warnings.accept("the timeout has no effect, since FMUs run in Portsplit's own process");
      }
      hostless = true;
      return JnaProcess.start();
    } else if (!hostless) {
      try {
        return new HostProcess(hosting.timeout());
      } catch (IOException e) {
        hostless = true;
        warnings.accept(
            "FMUs run in Portsplit's own process, where a crash ends it%s, since the host program cannot be started: %s"
                .formatted(
                    Double.isFinite(hosting.timeout()) ? " and the timeout has no effect" : "",
                    e.getMessage()));
      }
    }
    return new OwnProcess(true);
  }

  /** Whether the user has limited the time of a call. */
  public boolean timed() {
    return Double.isFinite(hosting.timeout());
  }

  /** Whether this warning only passes on what FMUs have printed. */
  public boolean printed(String warning) {
    return printed.contains(warning);
  }

  @Override
  public void close() {
    for (CallQueue queue : queues) {
      queue.close();
      if (!queue.printed.isEmpty()) {
        printed.add(queue.printed);
        warnings.accept(queue.printed);
      }
    }
    queues.clear();
    foreign = null;
  }
}
