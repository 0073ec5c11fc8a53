/** What is simulated, as plain values. */
@NullMarked
package portsplit.model;

import org.jspecify.annotations.NullMarked;
