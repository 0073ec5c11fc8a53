/** The co-simulation master. It knows units only through one interface, and no files. */
@NullMarked
package portsplit.master;

import org.jspecify.annotations.NullMarked;
