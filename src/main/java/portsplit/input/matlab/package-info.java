/** Reads MATLAB's files. */
@Internal
@NullMarked
package portsplit.input.matlab;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
