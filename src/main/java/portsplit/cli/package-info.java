/** The portsplit command. */
@Internal
@NullMarked
package portsplit.cli;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
