package portsplit.fmi;

import com.sun.jna.ptr.PointerByReference;

/** One saved state of an instance, which frees it. */
public final class SavedState {
  private final Instance instance;
  private final PointerByReference state = new PointerByReference();

  public SavedState(Instance instance) {
    this.instance = instance;
    instance.require("fmi2GetFMUstate", "fmi2SetFMUstate", "fmi2FreeFMUstate");
    instance.beforeFreeing(this::free);
  }

  /** Replaces what was saved by the instance's present state. */
  public void save() {
    instance.check("fmi2FreeFMUstate", free());
    instance.call("fmi2GetFMUstate", state);
  }

  public void restore() {
    instance.call("fmi2SetFMUstate", state.getValue());
  }

  private int free() {
    int status = state.getValue() == null ? 0 : instance.status("fmi2FreeFMUstate", state);
    state.setValue(null);
    return status;
  }
}
