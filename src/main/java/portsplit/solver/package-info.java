/** The steps of one unit. */
@Internal
@NullMarked
package portsplit.solver;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
