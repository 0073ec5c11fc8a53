/** The FMI 2.0 importer: archives, model descriptions, native calls, and FMUs as units. */
@Internal
@NullMarked
package portsplit.fmi;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
