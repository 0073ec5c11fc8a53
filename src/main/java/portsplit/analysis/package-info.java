/** A linear system as a whole, from the matrices of its units. */
@Internal
@NullMarked
package portsplit.analysis;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
