/** Compares two results, ours or other tools'. */
@Internal
@NullMarked
package portsplit.study.compare;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
