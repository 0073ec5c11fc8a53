/** What the readers of data files share. */
@Internal
@NullMarked
package portsplit.input;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
