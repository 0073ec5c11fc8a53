/** Runs one system many times. */
@Internal
@NullMarked
package portsplit.study;

import org.jspecify.annotations.NullMarked;
import portsplit.model.Internal;
