package portsplit.export.modelica;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;

/** Writes a row of a joint as a model of the example's own, and connects it to its ends. */
final class JointWriter {
  /** The models, which stand before the example's parts. */
  final StringBuilder classes = new StringBuilder();

  private final Diagram diagram;

  JointWriter(Diagram diagram) {
    this.diagram = diagram;
  }

  void add(JointSpec joint, int row, List<End> ends) {
    JointLaw law = joint.law();
    Domain domain = ends.get(0).connector().domain();
    for (End end : ends) {
      Connector connector = end.connector();
      String why =
          connector.takes() == null
              ? end.component().unit.name() + " needs the key takes, to get a flange"
              : !connector.takesFlow()
                  ? "it joins springs with no mass between them"
                  : connector.domain() == Domain.ELECTRICAL && (law != null || ends.size() == 1)
                      ? "it is an electrical part"
                      : law != null && !law.passive() ? "its force is a Java function" : "";
      if (!why.isEmpty()) {
        throw joint.place().error(joint.title() + " cannot be written in Modelica: " + why);
      }
    }
    if (domain == Domain.ELECTRICAL) {
      diagram.join(ends.get(0), ends.get(1));
      return;
    }
    String name = joint.name() + (joint.rows().size() == 1 ? "" : "_" + (row + 1));
    String type = diagram.claim("Joint_" + name);
    double apart = 0;
    for (int i = 0; i < ends.size(); i++) {
      apart += (i == 0 ? 1 : -1) * ends.get(i).component().startPosition(ends.get(i).index());
    }
    double start = law == null ? 0 : joint.stretch(row, apart);
    classes.append(model(type, Objects.requireNonNull(domain), law, ends.size(), start - apart));

    Component first = ends.get(0).component();
    int x = diagram.x(first);
    int y = diagram.nextRow(first);
    String part = diagram.add(type, name, "", Drawing.placement(x, y, 10, 10));
    for (int i = 0; i < ends.size(); i++) {
      int way = 2 * i - 1;
      var pin = new Drawing.Pin(x + 10 * way, y, way);
      diagram.connect(
          ends.get(i).name(),
          part + (i == 0 ? ".flange_a" : ".flange_b"),
          Drawing.route(diagram.pin(ends.get(i)), pin, y + 16 + 4 * i, domain.colour));
    }
  }

  private static String model(
      String type, Domain domain, @Nullable JointLaw law, int ends, double offset) {
    var text = new StringBuilder("  model " + type + "\n");
    var stretch = new Literals.Sum().add(1, "flange_a." + domain.potential);
    text.append(
        "    %s flange_a %s;\n"
            .formatted(domain.leftConnector, Drawing.placement(-100, 0, 10, 10)));
    if (ends > 1) {
      text.append(
          "    %s flange_b %s;\n"
              .formatted(domain.rightConnector, Drawing.placement(100, 0, 10, 10)));
      stretch.add(-1, "flange_b." + domain.potential);
    }
    text.append("    Real stretch;\n    Real force;\n");
    if (law != null) {
      text.append("    Real speed = der(stretch);\n");
    }
    if (law != null && law.friction() > 0) {
      text.append(
          "    Real friction(start = 0, fixed = true, nominal = %s);\n"
              .formatted(Literals.number(law.friction())));
    }
    text.append("  equation\n    stretch = %s;\n".formatted(stretch.add(offset, "")));
    text.append("    flange_a.%s = force;\n".formatted(domain.flow));
    if (ends > 1) {
      text.append("    flange_b.%s = -force;\n".formatted(domain.flow));
    }
    text.append(
        law == null
            ? "    stretch = 0;\n"
            : "    force = %s;\n".formatted(law.formula("stretch", "speed", true)));
    if (law != null && law.friction() > 0) {
      text.append(
          "    der(friction) = if (friction >= %1$s and speed > 0) or (friction <= -%1$s and speed < 0) then 0 else %2$s*speed;\n"
              .formatted(
                  Literals.number(law.friction()), Literals.number(law.frictionStiffness())));
    }
    return text
        + "    annotation(Icon(graphics = {Rectangle(extent = {{-90, -30}, {90, 30}})}));\n  end "
        + type
        + ";\n";
  }
}
