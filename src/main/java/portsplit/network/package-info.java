/** Rewrites a network before its units are opened: signs, physical units, parameters. */
@Internal
@NullMarked
package portsplit.network;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
