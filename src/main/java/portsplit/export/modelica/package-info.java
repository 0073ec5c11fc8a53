/** Wraps our FMUs as the components of a Modelica package. */
@Internal
@NullMarked
package portsplit.export.modelica;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
