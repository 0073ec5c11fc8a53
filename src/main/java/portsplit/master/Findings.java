package portsplit.master;

import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.master.coupling.Wiring;
import portsplit.master.ledger.Ledger;
import portsplit.model.Internal;

/**
 * What a run has come to, for its verdict.
 *
 * @param notes the master's warnings
 * @param seconds the wall time of the stepping, once it is finished
 * @param error null unless the run has a tolerance
 */
@Internal
public record Findings(
    Plan plan,
    Wiring wiring,
    Ledger ledger,
    long steps,
    List<String> notes,
    double seconds,
    @Nullable ErrorEstimate error) {}
