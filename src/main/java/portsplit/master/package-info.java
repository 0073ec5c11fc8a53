/** The co-simulation master, which knows units only by what they can do. */
@NullMarked
package portsplit.master;

import org.jspecify.annotations.NullMarked;
