/** Reads system files and opens their units in an engine. */
@NullMarked
package portsplit.system;

import org.jspecify.annotations.NullMarked;
