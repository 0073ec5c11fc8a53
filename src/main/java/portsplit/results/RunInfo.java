package portsplit.results;

import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.system.Engine;

/** What was run. */
public record RunInfo(String name, Network network, Plan plan, Engine engine) {}
