/** Draws the HTML pages. */
@Internal
@NullMarked
package portsplit.report;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
