/** Reads a model's matrices. */
@Internal
@NullMarked
package portsplit.input.matrix;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
