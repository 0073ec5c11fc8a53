/** Reads systems of the Open Simulation Platform. */
@Internal
@NullMarked
package portsplit.formats.osp;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
