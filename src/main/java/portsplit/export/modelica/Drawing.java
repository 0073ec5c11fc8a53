package portsplit.export.modelica;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The annotations that place components and their connections. */
final class Drawing {
  private static final int STUB = 6;

  private Drawing() {}

  /** A connector's centre, and the way that a line leaves it: -1 left, 1 right, 0 up or down. */
  record Pin(int x, int y, int way) {}

  static String placement(int x, int y, int halfWidth, int halfHeight) {
    return "annotation(Placement(transformation(extent = %s)))"
        .formatted(points(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight));
  }

  /** For an electrical source, with its signal on the left and one of its pins on top. */
  static String upright(int x, int y, boolean positiveOnTop) {
    int left = positiveOnTop ? 10 : -10;
    return "annotation(Placement(transformation(origin = {%s, %s}, extent = %s, rotation = 90)))"
        .formatted(x, y, points(left, -10, -left, 10));
  }

  /** A line of right angles, which crosses at the height of the lane. */
  static String route(Pin a, Pin b, int lane, String colour) {
    int ax = a.x + STUB * a.way;
    int bx = b.x + STUB * b.way;
    String path =
        lane == a.y && lane == b.y
            ? points(a.x, a.y, b.x, b.y)
            : points(a.x, a.y, ax, a.y, ax, lane, bx, lane, bx, b.y, b.x, b.y);
    return "annotation(Line(points = %s, color = {%s}))".formatted(path, colour);
  }

  /** Of the pairs x, y, without a point that repeats the one before. */
  static String points(int... xy) {
    return IntStream.iterate(0, i -> i < xy.length, i -> i + 2)
        .filter(i -> i == 0 || xy[i] != xy[i - 2] || xy[i + 1] != xy[i - 1])
        .mapToObj(i -> "{" + xy[i] + ", " + xy[i + 1] + "}")
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
