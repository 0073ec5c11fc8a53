/** What an FMU says of itself: its variables, their physical units and their structure. */
@Internal
@NullMarked
package portsplit.fmi.description;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
