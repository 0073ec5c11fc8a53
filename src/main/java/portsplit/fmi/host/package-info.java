/** Native calls into an FMU's binary, in the JVM's process or in a host process. */
@Internal
@NullMarked
package portsplit.fmi.host;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
