/** Joints in a run: their laws over a step, and the forces that make them agree with the units. */
@Internal
@NullMarked
package portsplit.master.joint;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
