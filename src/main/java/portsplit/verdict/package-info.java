/** Says in words what a run guarantees, and where its energy went wrong. */
@Internal
@NullMarked
package portsplit.verdict;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
