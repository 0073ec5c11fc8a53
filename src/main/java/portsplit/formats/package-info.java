/** Reads the description of a system, whatever its format. */
@Internal
@NullMarked
package portsplit.formats;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
