/** The FMI standard alone, with no knowledge of the master or of numerics. */
@Internal
@NullMarked
package portsplit.fmi;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
