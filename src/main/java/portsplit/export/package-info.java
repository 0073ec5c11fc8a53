/** Packs what we simulate for other tools. */
@Internal
@NullMarked
package portsplit.export;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
