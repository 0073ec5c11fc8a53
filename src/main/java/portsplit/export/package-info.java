/** Packs units as FMUs and systems as SSP archives. */
@Internal
@NullMarked
package portsplit.export;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
