/** Implicit midpoint steps of one unit, and the sparse linear algebra under them. */
@Internal
@NullMarked
package portsplit.solver;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
