/** Reads SSP descriptions. */
@Internal
@NullMarked
package portsplit.formats.ssp;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
