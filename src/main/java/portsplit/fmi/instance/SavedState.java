package portsplit.fmi.instance;

/** One state of an instance, to which it can go back. */
public interface SavedState {

  /** Replaces what was saved by the instance's present state. */
  void save();

  void restore();
}
