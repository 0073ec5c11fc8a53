package portsplit.export.modelica;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import portsplit.model.Chain;
import portsplit.model.Model;
import portsplit.model.Spring;

/** Draws the icon of a component. */
final class Icons {
  private static final String INK = "color = {" + Domain.TRANSLATIONAL.colour + "}";

  private Icons() {}

  static String of(Component component) {
    Model model = component.unit.model();
    if (model instanceof Chain chain) {
      return icon(chain(chain));
    } else if (model instanceof Spring) {
      return icon(List.of(spring(-100, 100)));
    }
    List<String> shapes = new ArrayList<>(List.of(rectangle(-100, 100, 100, "245, 245, 245")));
    for (int i = 0; i < component.connectors.size(); i++) {
      shapes.add(
          label(model.ports().get(i).name(), component.connectors.get(i).at(), component.half));
    }
    return icon(shapes);
  }

  /** A label inside the icon, beside a connector. */
  private static String label(String name, Drawing.Pin at, int half) {
    String box = Drawing.points(0, at.y() - half, 84 * at.way(), at.y() + half);
    return "Text(extent = %s, textString = \"%s\", horizontalAlignment = TextAlignment.%s)"
        .formatted(box, name, at.way() > 0 ? "Right" : "Left");
  }

  private static String icon(List<String> shapes) {
    return "Icon(coordinateSystem(extent = {{-100, -100}, {100, 100}}), graphics = {\n"
        + shapes.stream().map(shape -> "    " + shape + ",\n").collect(Collectors.joining())
        + "    Text(extent = {{-150, 105}, {150, 145}}, textString = \"%name\","
        + " textColor = {0, 0, 255})})";
  }

  private static String spring(int from, int to) {
    int[] xy = new int[16];
    for (int i = 0; i < 8; i++) {
      xy[2 * i] = i == 7 ? to : from + (to - from) * i / 7;
      xy[2 * i + 1] = i < 2 || i > 5 ? 0 : i % 2 == 0 ? 20 : -20;
    }
    return line(xy);
  }

  /** Up to two masses, with the spring before the first and that to the wall, if it has them. */
  private static List<String> chain(Chain chain) {
    List<String> shapes = new ArrayList<>();
    boolean sprung = chain.coupling().isPresent();
    shapes.add(sprung ? spring(-100, -50) : line(-100, 0, -50, 0));
    if (sprung) {
      shapes.add(line(-35, -100, -35, -30));
    }
    shapes.add(line(50, 0, 100, 0));
    if (chain.masses() == 1) {
      shapes.add(rectangle(-50, 50, 30, "192, 192, 192"));
    } else {
      shapes.add(rectangle(-50, -20, 30, "192, 192, 192"));
      shapes.add(spring(-20, 20));
      shapes.add(rectangle(20, 50, 30, "192, 192, 192"));
    }
    if (chain.hasWall()) {
      shapes.add(line(35, 30, 35, 40, 50, 46, 20, 54, 50, 62, 35, 68, 35, 80));
      shapes.add(line(10, 80, 60, 80));
    }
    return shapes;
  }

  private static String line(int... xy) {
    return "Line(points = " + Drawing.points(xy) + ", " + INK + ")";
  }

  private static String rectangle(int from, int to, int half, String fill) {
    return "Rectangle(extent = %s, fillColor = {%s}, fillPattern = FillPattern.Solid)"
        .formatted(Drawing.points(from, -half, to, half), fill);
  }
}
