package portsplit.testing;

import static portsplit.testing.TinyFmu.Hook.GLOBALS;
import static portsplit.testing.TinyFmu.Hook.ON_ENTER;
import static portsplit.testing.TinyFmu.Hook.ON_STEP;

import java.io.IOException;
import java.nio.file.Path;

/** FMUs with {@code x' = 1} that misuse their process: src/test/c/tiny/troubles.c. For Linux. */
public final class TroubledFmu {
  /** What it does in each step from 0.5 s. The parameter {@code trouble} is its number. */
  public enum Trouble {
    NONE,
    BAD_ACCESS,
    RECURSION,
    ABORT,
    KILL_GROUP,
    EXIT,
    SUDDEN_EXIT,
    HANG,
    SLOW,
    FOLDER,
    LOCALE,
    ROUNDING,
    LARGE_STACK,
    STREAMS,
    SIGNALS,
    DAEMON,
    FLOOD,
    THREAD;

    @SuppressWarnings("EnumOrdinal") // the order is that of a C enum
    public int number() {
      return ordinal();
    }
  }

  private TroubledFmu() {}

  /** Writes troubled.fmu. Its outputs folder, locale and rounding are 1 once those are unusual. */
  public static Path pack(Path folder) throws IOException {
    return new TinyFmu("troubled")
        .parameter("trouble", 0)
        .input("u", 0)
        .state("x", 0)
        .output("folder")
        .output("locale")
        .output("rounding")
        .include("troubles.c")
        .equations("der_x = 1; folder = in_root(); locale = localised(); rounding = rounds_up()")
        .hook(ON_STEP, "if (TIME >= 0.5) make_trouble((int)trouble)")
        .savingState()
        .pack(folder);
  }

  /** Writes a.fmu, which aborts in LOADING, in UNLOADING, or in one of a few FMI functions. */
  public static Path crashingIn(String where, Path folder) throws IOException {
    var fmu = new TinyFmu("a").state("x", 0).equations("der_x = 1");
    if (where.endsWith("LOADING")) {
      String when = where.equals("LOADING") ? "constructor" : "destructor";
      fmu.hook(GLOBALS, "__attribute__((" + when + ")) static void crash(void) { abort(); }");
    } else if (where.equals("fmi2EnterInitializationMode")) {
      fmu.hook(ON_ENTER, "abort()");
    } else {
      fmu.replacing(where, "abort()");
    }
    return fmu.pack(folder);
  }
}
