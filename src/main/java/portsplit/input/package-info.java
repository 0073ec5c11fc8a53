/** Reads the data files that users bring. */
@Internal
@NullMarked
package portsplit.input;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
