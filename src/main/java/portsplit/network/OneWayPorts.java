package portsplit.network;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.StateSpace;
import portsplit.model.UnitSpec;

/** A state-space unit with more outputs than inputs, or fewer, has ports that go one way only. */
public final class OneWayPorts {
  private OneWayPorts() {}

  /** Refuses a link or a signal that uses the missing side of one. */
  public static void check(Network network) {
    Map<String, String> noInput = new HashMap<>();
    Map<String, String> noOutput = new HashMap<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own && own.model() instanceof Matrices model) {
        StateSpace given = model.given().orElse(null);
        for (int k = 0; given != null && k < model.ports().size(); k++) {
          String port = unit.name() + "." + model.ports().get(k).name();
          if (k >= given.inputs()) {
            noInput.put(port, port + " is an output only, since B has no column " + (k + 1));
          } else if (k >= given.outputs()) {
            noOutput.put(port, port + " is an input only, since C has no row " + (k + 1));
          }
        }
      }
    }
    for (Map<String, String> lacking : List.of(noInput, noOutput)) {
      network.couplings().forEach(link -> refuse(lacking, link.place(), link.a(), link.b()));
      network.dampers().forEach(link -> refuse(lacking, link.place(), link.a(), link.b()));
    }
    for (Network.Connection connection : network.connections()) {
      refuse(noOutput, connection.place(), connection.from());
      refuse(noInput, connection.place(), connection.to());
    }
    network.inputs().forEach(input -> refuse(noInput, input.place(), input.target()));
  }

  private static void refuse(Map<String, String> lacking, Place place, String... ends) {
    for (int i = 0; i < ends.length && !lacking.isEmpty(); i++) {
      String cause = lacking.get(ends[i].replaceFirst("\\.[uy]$", ""));
      if (cause != null) {
        throw place.error(cause);
      }
    }
  }
}
