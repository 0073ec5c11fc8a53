/** Integrates the equations of one or more units as one system. */
@Internal
@NullMarked
package portsplit.master.integration;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
