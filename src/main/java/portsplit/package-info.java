/** The entry point of the Java API: {@link portsplit.Simulation}. */
@NullMarked
package portsplit;

import org.jspecify.annotations.NullMarked;
