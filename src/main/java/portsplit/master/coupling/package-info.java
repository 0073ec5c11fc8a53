/** Solves the wiring, over a step and at an instant. */
@Internal
@NullMarked
package portsplit.master.coupling;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
