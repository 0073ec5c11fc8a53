package portsplit.fmi.instance;

import portsplit.fmi.host.BridgeFunction;
import portsplit.fmi.host.CallSequence;
import portsplit.fmi.host.Guest;
import portsplit.model.InputException;
import portsplit.model.RunException;

/** A state that is the whole host, standing still: src/main/c/host/snapshot.c. */
final class Snapshot implements SavedState {
  private static final int HAS_THREADS = 2;

  private final Guest guest;
  private final Interruptions interruptions;
  private double time;

  Snapshot(Instance instance) {
    guest = instance.guest;
    interruptions = instance.interruptions;
    if (guest.queue.address(BridgeFunction.SAVE_PROCESS) == 0) {
      throw new InputException(
          "unit %s: the method snapshot needs the host process, which runs on Linux and not with --in-process"
              .formatted(guest.name));
    }
  }

  @Override
  public void save() {
    time = guest.time;
    interruptions.save();
    check((int) guest.invoke(BridgeFunction.SAVE_PROCESS));
  }

  @Override
  public void restore() {
    guest.time = time;
    interruptions.restore();
    check((int) guest.invoke(BridgeFunction.RESTORE_PROCESS));
  }

  private void check(int status) {
    if (status != 0) {
      throw new RunException(
          "unit %s: no snapshot can be taken%s, since %s"
              .formatted(
                  guest.name,
                  CallSequence.at(time),
                  status == HAS_THREADS
                      ? "the FMU has started threads, which a snapshot would lose; use another"
                          + " method"
                      : "the system has no memory or process to spare"));
    }
  }
}
