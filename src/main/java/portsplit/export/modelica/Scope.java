package portsplit.export.modelica;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.model.Names;

/** Hands out the names of one Modelica class, so that none is reserved or taken twice. */
final class Scope {
  /** The keywords, and the names by which the generated classes refer to what is outside them. */
  private static final String RESERVED =
      """
      algorithm and annotation block break class connect connector constant constrainedby der
      discrete each else elseif elsewhen encapsulated end enumeration equation expandable extends
      external false final flow for function if import impure in initial inner input loop model not
      operator or outer output package parameter partial protected public pure record redeclare
      replaceable return stream then time true type when while within
      Real Integer Boolean String ExternalObject StateSelect Modelica Internal
      AssertionLevel abs assert cardinality cat fill getInstanceName max size zeros
      """;

  private final Set<String> taken = new HashSet<>(List.of(RESERVED.split("\\s+")));

  Scope(String... own) {
    taken.addAll(List.of(own));
  }

  /** Names for several texts. Those that can stay as they are come first. */
  Map<String, String> claim(List<String> texts) {
    Map<String, String> names = new HashMap<>();
    for (String text : texts) {
      if (Names.identifier(text).equals(text) && taken.add(text)) {
        names.put(text, text);
      }
    }
    texts.forEach(text -> names.computeIfAbsent(text, this::claim));
    return names;
  }

  /** The text with _ for what a name cannot hold, and more of them at its end until it is free. */
  String claim(String text) {
    var name = new StringBuilder(Names.identifier(text));
    while (!taken.add(name.toString())) {
      name.append('_');
    }
    return name.toString();
  }
}
