package portsplit.benchmark;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.benchmark.WorkPrecision.Curve;

/** Time over error on logarithmic axes, as SVG: one panel for each problem. */
final class PrecisionPlot {
  static final double MOST_ERROR = 1e-3;
  static final double LEAST_ERROR = 1e-11;

  private static final double LEAST_TIME = 1e-4;
  private static final double MOST_TIME = 1;
  private static final int LEFT = 60;
  private static final int TOP = 28;
  private static final int WIDTH = 240;
  private static final int HEIGHT = 240;
  private static final int GAP = 24;

  /** For the curves in their order. The colours stay apart for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#56b4e9", "#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#555555");

  private final StringBuilder body = new StringBuilder();
  private int panels;

  private void write(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private void text(double x, double y, String anchor, String words) {
    write("<text x='%.0f' y='%.0f' text-anchor='%s'>%s</text>", x, y, anchor, words);
  }

  private double x(double error) {
    return LEFT
        + panels * (WIDTH + GAP)
        + WIDTH * Math.log(error / MOST_ERROR) / Math.log(LEAST_ERROR / MOST_ERROR);
  }

  private static double y(double seconds) {
    return TOP + HEIGHT * Math.log(seconds / MOST_TIME) / Math.log(LEAST_TIME / MOST_TIME);
  }

  private void axes(String title) {
    text(x(1e-7), TOP - 10, "middle", title);
    text(x(1e-7), TOP + HEIGHT + 32, "middle", "error at t = 2 s");
    for (int power = 3; power <= 11; power += 2) {
      double x = x(Math.pow(10, -power));
      write("<path d='M%.0f %dv%d' stroke='#ddd'/>", x, TOP, HEIGHT);
      text(
          x,
          TOP + HEIGHT + 15,
          power == 3 ? "start" : power == 11 ? "end" : "middle",
          "1e-" + power);
    }
    for (int power = 0; power <= 4; power++) {
      double seconds = Math.pow(10, -power);
      write("<path d='M%.0f %.0fh%d' stroke='#ddd'/>", x(MOST_ERROR), y(seconds), WIDTH);
      if (panels == 0) {
        text(LEFT - 6, y(seconds) + 4, "end", Ratios.time(seconds));
      }
    }
  }

  void add(String title, List<Curve> curves) {
    axes(title);
    for (int i = 0; i < curves.size(); i++) {
      Curve curve = curves.get(i);
      boolean exporting = curve.goal().contender.kind() == Contender.Kind.EXPORTED;
      String stroke =
          "fill='none' stroke-width='2' stroke='%s'%s"
              .formatted(COLOURS.get(i), exporting ? " stroke-dasharray='4 3'" : "");
      String points =
          Stream.concat(curve.points().stream(), Stream.of(curve.goal()))
              .sorted(Comparator.comparing(point -> -point.setting))
              .filter(point -> point.error >= LEAST_ERROR)
              .map(
                  point ->
                      String.format(Locale.ROOT, "%.0f,%.0f", x(point.error), y(point.seconds())))
              .collect(Collectors.joining(" "));
      write("<polyline points='%s' %s/>", points, stroke);
      if (panels == 0) {
        int x = LEFT + Math.min(2, i / 2) * (WIDTH + GAP);
        int y = TOP + HEIGHT + 54 + 17 * (i < 4 ? i % 2 : i - 4);
        write("<path d='M%d %dh20' %s/>", x, y, stroke);
        String name = i < 4 ? "Portsplit, " + curve.name() : curve.name();
        text(x + 26, y + 4, "start", name.replaceAll("CVODE.*", "CVODE, at its fastest"));
      }
    }
    panels++;
  }

  @Override
  public String toString() {
    return """
    <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>
    <title>Time over error</title>
    <rect width='100%%' height='100%%' fill='white'/>
    %s</svg>
    """
        .formatted(LEFT + panels * (WIDTH + GAP), TOP + HEIGHT + 102, body);
  }
}
