/** An FMU as files: unpacked, and compiled if it has no binary for this platform. */
@Internal
@NullMarked
package portsplit.fmi.archive;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
