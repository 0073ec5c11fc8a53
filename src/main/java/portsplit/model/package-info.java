/** What is simulated: units, their wiring and their inputs, as plain values. */
@NullMarked
package portsplit.model;

import org.jspecify.annotations.NullMarked;
