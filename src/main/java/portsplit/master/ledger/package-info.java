/** Keeps the energy balance of a run. */
@Internal
@NullMarked
package portsplit.master.ledger;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
