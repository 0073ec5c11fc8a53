/** Chooses where each step ends. */
@Internal
@NullMarked
package portsplit.master.control;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
