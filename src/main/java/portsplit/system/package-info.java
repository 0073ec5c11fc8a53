/** Opens a described system for a run. */
@NullMarked
package portsplit.system;

import org.jspecify.annotations.NullMarked;
