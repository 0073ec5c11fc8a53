package portsplit.master;

import portsplit.model.Internal;

/** A unit that can try a step without taking it, so that its mean output is found by iteration. */
@Internal
public interface RepeatableUnit extends Unit {
  /** The ȳ that {@link #advance} would give. */
  double[] trial(double time, double span, double[] u);
}
