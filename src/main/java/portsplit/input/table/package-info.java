/** Reads tables of values over time. */
@Internal
@NullMarked
package portsplit.input.table;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
