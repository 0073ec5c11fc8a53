package portsplit.fmi.description;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The variables of FMI 2, whose structure refers to them by their index. */
final class Fmi2Variables extends ModelVariables {
  private static final Map<String, ScalarVariable.Storage> STORAGES =
      Map.of(
          "Real", single(Encoding.FLOAT64),
          "Integer", single(Encoding.INT32),
          "Enumeration", single(Encoding.INT32),
          "Boolean", single(Encoding.BOOLEAN),
          "String", single(Encoding.STRING));

  Fmi2Variables(XmlElement root) {
    super(root);
    for (XmlElement type : root.all("TypeDefinitions", "SimpleType")) {
      type.children().forEach(typed -> types.putIfAbsent(type.text("name"), typed));
    }
    for (XmlElement variable : root.all("ModelVariables", "ScalarVariable")) {
      add(read(variable));
    }
    for (XmlElement output : root.all("ModelStructure", "Outputs", "Unknown")) {
      String dependencies = output.optional("dependencies");
      if (dependencies != null) {
        declare(
            at(output.text("index"), output),
            words(dependencies).stream().map(index -> at(index, output)));
      }
    }
  }

  private static ScalarVariable.Storage single(Encoding encoding) {
    return new ScalarVariable.Storage(encoding, 0, 1);
  }

  private ScalarVariable read(XmlElement variable) {
    for (XmlElement typed : variable.children()) {
      ScalarVariable.Storage storage = STORAGES.get(typed.name());
      if (storage != null) {
        boolean input =
            typed.name().equals("Real") && variable.text("causality", "").equals("input");
        return read(
            variable.text("name"), variable, typed, storage, input ? typed.number("start", 0) : 0);
      }
    }
    throw variable.place().error("the variable " + variable.text("name") + " has no type");
  }

  /** Counted from 0; -1 if it is no index of a variable. */
  private int position(String index) {
    int number = index.strip().matches("[0-9]{1,9}") ? Integer.parseInt(index.strip()) : 0;
    return number <= scalars.size() ? number - 1 : -1;
  }

  private ScalarVariable at(String index, XmlElement user) {
    int position = position(index);
    if (position < 0) {
      throw user.place().error("'" + index + "' is not the index of a variable");
    }
    return scalars.get(position);
  }

  private List<XmlElement> derivatives() {
    return root.all("ModelStructure", "Derivatives", "Unknown");
  }

  @Override
  int stateCount() {
    return derivatives().size();
  }

  @Override
  public List<State> states() {
    List<XmlElement> variables = root.all("ModelVariables", "ScalarVariable");
    List<XmlElement> unknowns = derivatives();
    int[] rates =
        unknowns.stream().mapToInt(unknown -> position(unknown.text("index", ""))).toArray();
    int[] positions = new int[rates.length];
    Map<String, Integer> byIndex = new HashMap<>();
    for (int i = 0; i < rates.length; i++) {
      positions[i] =
          rates[i] < 0
              ? -1
              : position(
                  variables
                      .get(rates[i])
                      .first("Real")
                      .map(real -> real.text("derivative", ""))
                      .orElse(""));
      byIndex.put(String.valueOf(positions[i] + 1), i);
    }
    List<State> states = new ArrayList<>();
    for (int i = 0; i < rates.length; i++) {
      states.add(
          new State(
              positions[i] < 0 ? null : scalars.get(positions[i]),
              rates[i] < 0 ? 0 : scalars.get(rates[i]).reference(),
              words(unknowns.get(i).text("dependencies", "")).stream()
                  .filter(byIndex::containsKey)
                  .map(byIndex::get)
                  .toList()));
    }
    return states;
  }

  @Override
  long eventIndicators() {
    return root.optional("numberOfEventIndicators") == null
        ? 0
        : root.whole("numberOfEventIndicators");
  }
}
