package portsplit.system;

import java.util.List;
import portsplit.master.Plan;
import portsplit.model.Internal;
import portsplit.model.Network;

/**
 * What was run.
 *
 * @param settings how it differs from its file, as given to {@code --set}
 */
@Internal
public record RunInfo(
    String name, Network network, Plan plan, Engine engine, List<String> settings) {}
