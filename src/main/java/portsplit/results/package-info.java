/** Writes the files that a run leaves behind. */
@Internal
@NullMarked
package portsplit.results;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
