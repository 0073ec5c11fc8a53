/** Readers for the data files that users bring: text, matrices and tables. */
@Internal
@NullMarked
package portsplit.input;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
