package portsplit.fmi.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.archive.Platform;

/** The processes in which the FMUs of one run live. Each is started when it is first needed. */
public final class Hosts implements AutoCloseable {
  private final Hosting hosting;
  private final Consumer<String> warnings;
  private final List<CallQueue> queues = new ArrayList<>();
  private final Set<String> printed = new HashSet<>();
  private @Nullable CallQueue own;
  private @Nullable CallQueue foreign;

  /** What the FMUs in the shared process have claimed there, and the unit that has done so. */
  private final Map<String, String> claims = new HashMap<>();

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

  /** The same for a unit, which is also kept apart if it would share state or a library. */
  public CallQueue foreign(String unit, Fmu fmu, boolean apart) {
    List<String> own =
        new ArrayList<>(
            fmu.libraries().stream().map(name -> "both bring a library named " + name).toList());
    if (fmu.description().root().children().stream()
        .anyMatch(side -> side.flag("canBeInstantiatedOnlyOncePerProcess"))) {
      own.add("both can be instantiated only once in a process");
    }
    String clash = own.stream().filter(claims::containsKey).findFirst().orElse(null);
    CallQueue queue = foreign(apart || clash != null);
    if (clash != null && hostless) {
      warnings.accept(
          "units %s and %s may share their state or code, since %s, and they have no hosts to keep them apart"
              .formatted(claims.get(clash), unit, clash));
    } else if (clash == null && (!apart || hostless)) {
      own.forEach(claim -> claims.put(claim, unit));
    }
    return queue;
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
