package portsplit.fmi.host;

import java.util.List;

/**
 * How a host ended before its time.
 *
 * @param byItself whether an FMU's code ended it, rather than we or the system
 * @param verb what is said of the unit
 * @param cause what follows the call and the time
 */
record HostEnding(boolean byItself, String verb, String cause) {
  /** Linux's signals, from 1. */
  private static final List<String> SIGNALS =
      List.of(
          ("HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT"
                  + " STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS")
              .split(" "));

  /** From the status that {@code wait} gives. */
  static HostEnding of(int status) {
    int signal = status & 0x7f;
    if (signal == 0) {
      return new HostEnding(true, "called exit(" + (status >> 8 & 0xff) + ")", "");
    }
    String name = signal <= SIGNALS.size() ? "SIG" + SIGNALS.get(signal - 1) : "signal " + signal;
    return switch (name) {
      case "SIGKILL" ->
          new HostEnding(false, "was killed", ": SIGKILL, perhaps for lack of memory");
      case "SIGTERM" -> new HostEnding(false, "was killed", ": SIGTERM");
      case "SIGSEGV" -> crash("SIGSEGV (invalid memory access, or stack overflow)");
      case "SIGABRT" -> crash("SIGABRT (abort, or a failed assertion)");
      case "SIGFPE" -> crash("SIGFPE (arithmetic fault)");
      case "SIGILL" -> crash("SIGILL (illegal instruction)");
      default -> crash(name);
    };
  }

  private static HostEnding crash(String signal) {
    return new HostEnding(true, "crashed", ": " + signal);
  }
}
