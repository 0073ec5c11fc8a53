/** A running FMU, with the same calls for FMI 2 and FMI 3. */
@Internal
@NullMarked
package portsplit.fmi.instance;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
