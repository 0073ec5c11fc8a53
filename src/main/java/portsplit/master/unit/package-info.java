/** The protocol between the master and a unit. */
@Internal
@NullMarked
package portsplit.master.unit;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
