package portsplit.results;

import java.util.List;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.system.Engine;

/**
 * What was run.
 *
 * @param settings how it differs from its file, as given to {@code --set}
 */
public record RunInfo(
    String name, Network network, Plan plan, Engine engine, List<String> settings) {}
