package portsplit.master;

import portsplit.model.Internal;

/** A unit whose outputs may depend on its inputs at the same instant. */
@Internal
public interface FeedthroughUnit extends Unit {
  /** Before the {@link #start}, any number of times: the outputs if these were the inputs. */
  double[] settle(double[] u);
}
