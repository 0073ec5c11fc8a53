/** Reads system files. */
@Internal
@NullMarked
package portsplit.formats.toml;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
