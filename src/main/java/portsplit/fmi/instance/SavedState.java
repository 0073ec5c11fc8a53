package portsplit.fmi.instance;

/** One state of an instance, to which it can go back. */
public interface SavedState {
  /** A state that the FMU saves itself. The instance frees it. */
  static SavedState inFmu(Instance instance) {
    return new FmuState(instance);
  }

  /** A state that is a fork of the instance's host, which must hold no other. */
  static SavedState inFork(Instance instance) {
    return new Snapshot(instance);
  }

  /** Replaces what was saved by the instance's present state. */
  void save();

  void restore();
}
