/** Linear algebra, which knows nothing of units or their errors. */
@Internal
@NullMarked
package portsplit.algebra;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
