/** Makes a model or an FMU into a unit of the master. */
@Internal
@NullMarked
package portsplit.units;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
