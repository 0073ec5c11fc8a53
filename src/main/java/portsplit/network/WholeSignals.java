package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.Network;

/** The signals that are more than one double: arrays, text and 64-bit integers. */
public final class WholeSignals {
  private final Map<String, ModelDescription> models;

  public WholeSignals(Map<String, ModelDescription> models) {
    this.models = models;
  }

  private Optional<ScalarVariable> variable(String end) {
    return Optional.ofNullable(models.get(Network.unitOf(end)))
        .flatMap(model -> model.find(Network.restOf(end)));
  }

  /** The elements of an array, or else the end itself. */
  private List<String> elements(String end) {
    ModelDescription model = models.get(Network.unitOf(end));
    List<ScalarVariable> elements = model == null ? List.of() : model.elements(Network.restOf(end));
    return elements.isEmpty()
        ? List.of(end)
        : elements.stream().map(element -> Network.unitOf(end) + "." + element.name()).toList();
  }

  /** The network with whole arrays connected element by element. An input feeds each element. */
  public Network byElement(Network network) {
    List<Network.Connection> connections = new ArrayList<>();
    for (Network.Connection link : network.connections()) {
      List<String> from = elements(link.from());
      List<String> to = elements(link.to());
      if (from.size() != to.size() || (from.size() > 1 && !lastIndex(from).equals(lastIndex(to)))) {
        throw link.place()
            .error(
                "%s and %s differ in size: %s against %s"
                    .formatted(link.from(), link.to(), size(from), size(to)));
      }
      for (int i = 0; i < from.size(); i++) {
        connections.add(
            new Network.Connection(
                from.get(i),
                to.get(i),
                link.factor(),
                link.offset(),
                link.convert(),
                link.mapping(),
                link.place()));
      }
    }
    List<Network.Input> inputs =
        network.inputs().stream()
            .flatMap(
                input ->
                    elements(input.target()).stream()
                        .map(end -> new Network.Input(end, input.signal(), input.place())))
            .toList();
    return network.withConnections(connections).withInputs(inputs);
  }

  /** For a matrix its last index, which gives its shape; empty for a vector. */
  private static String lastIndex(List<String> elements) {
    String last = elements.get(elements.size() - 1);
    String index = last.substring(Math.max(0, last.lastIndexOf('['))).replace(" ", "");
    return elements.size() > 1 && index.contains(",") ? index : "";
  }

  private static String size(List<String> elements) {
    return lastIndex(elements).isEmpty() ? "[" + elements.size() + "]" : lastIndex(elements);
  }

  private @Nullable Encoding encoding(String end) {
    return variable(end).map(scalar -> scalar.storage().encoding()).orElse(null);
  }

  private boolean isText(String end) {
    return variable(end).filter(scalar -> scalar.type() == ScalarVariable.Type.STRING).isPresent();
  }

  /**
   * Refuses text that does not pass as it is. Returns the ends of the 64-bit integers that do, and
   * so can keep all their digits.
   */
  public Set<String> exactEnds(Network network) {
    Map<String, Integer> feeds = new HashMap<>();
    network.connections().forEach(link -> feeds.merge(link.to(), 1, Integer::sum));
    for (Network.Input input : network.inputs()) {
      feeds.merge(input.target(), 1, Integer::sum);
      if (isText(input.target())) {
        throw input
            .place()
            .error(
                input.target()
                    + " is a "
                    + Objects.requireNonNull(encoding(input.target())).tag
                    + " variable, so it cannot take a number");
      }
    }
    Set<String> inexact = new HashSet<>();
    for (Network.Connection link : network.connections()) {
      Encoding type = encoding(link.from());
      boolean same = type == encoding(link.to());
      boolean plain =
          link.factor() == 1
              && link.offset() == 0
              && link.mapping().isEmpty()
              && feeds.getOrDefault(link.to(), 0) == 1;
      if ((isText(link.from()) || isText(link.to())) && !(same && plain)) {
        throw link.place()
            .error(
                same
                    ? "%s is text, so it takes one connection, with no factor or offset"
                        .formatted(link.to())
                    : "%s cannot feed %s: a String or Binary value needs the same type at both ends"
                        .formatted(link.from(), link.to()));
      } else if (type == null
          || !type.wide()
          || !same
          || !plain
          || type.narrowedBy(variable(link.to()).orElseThrow())) {
        inexact.add(link.from());
      }
    }
    Set<String> exact = new HashSet<>();
    network.connections().stream()
        .filter(link -> !inexact.contains(link.from()))
        .forEach(link -> exact.addAll(List.of(link.from(), link.to())));
    return exact;
  }
}
