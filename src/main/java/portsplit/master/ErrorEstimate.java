package portsplit.master;

import java.util.List;
import portsplit.model.Internal;

/**
 * What error control has to say of a run.
 *
 * @param estimate the error, relative to the largest state so far in the energy norm; the most that
 *     it has been
 * @param leftOut what the estimate does not see; empty if nothing
 * @param steps the shortest step in each of a few hundred equal parts of the run, as far as it got
 */
@Internal
public record ErrorEstimate(
    double tolerance, double estimate, String leftOut, List<Double> steps) {}
