package portsplit.fmi.instance;

import java.util.List;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;

/** A state that an FMU saves itself. */
final class FmuState implements SavedState {
  private final Instance instance;
  private final Block state;
  private final CallSequence getting;
  private final Call freeing;
  private final CallSequence release;
  private double time;

  FmuState(Instance instance) {
    this.instance = instance;
    instance.require("GetFMUstate", "SetFMUstate", "FreeFMUstate");
    state = instance.guest.queue.memory.allocate(Long.BYTES);
    getting = instance.guest.sequence(List.of(instance.bind("GetFMUstate", state)));
    freeing = instance.bind("FreeFMUstate", state);
    release = instance.guest.sequence(List.of(freeing));
    instance.beforeFreeing(this::free);
  }

  @Override
  public void save() {
    if (state.bytes.getLong(0) != 0) {
      make(release, true);
    }
    make(getting, false);
    time = instance.guest.time;
    instance.interruptions.save();
  }

  /** Not every FMU clears the pointer that it frees. */
  private void make(CallSequence sequence, boolean clear) {
    boolean done = instance.guest.queue.attempt(sequence);
    if (clear) {
      state.bytes.putLong(0, 0);
    }
    if (!done) {
      throw sequence.failure();
    }
  }

  @Override
  public void restore() {
    instance.guest.time = time;
    instance.interruptions.restore();
    instance.call("SetFMUstate", state.bytes.getLong(0));
  }

  private void free() {
    if (state.bytes.getLong(0) != 0) {
      instance.guest.status(freeing);
      state.bytes.putLong(0, 0);
    }
  }
}
