package portsplit.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import portsplit.report.PageData.Packed;

/**
 * An x-y plot for a {@link Page}, with zoom, values on hover, and series that can be hidden. A
 * series has its own x values, and its points are joined in the given order. A point that cannot be
 * drawn (NaN, infinite, or not positive on a logarithmic axis) leaves a gap.
 */
public final class Plot {
  private static final int THINNED_POINTS = 2000;

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Map<String, ?>> series = new ArrayList<>();
  private boolean overTime;
  private boolean logX;
  private boolean logY;
  private boolean markers;

  /** The labels should name the unit, as in "step (s)". */
  public Plot(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** A plot whose series share rising times. All such plots on a page zoom together. */
  static Plot overTime(String title, String yLabel) {
    var plot = new Plot(title, "time (s)", yLabel);
    plot.overTime = true;
    return plot;
  }

  public Plot logX() {
    logX = true;
    return this;
  }

  public Plot logY() {
    logY = true;
    return this;
  }

  /** Marks each point of each series. */
  public Plot markers() {
    markers = true;
    return this;
  }

  public Plot series(String name, double[] x, double[] y) {
    return add(name, x, y, "line");
  }

  /** A series over rising x of any length, thinned so that its peaks survive. */
  public Plot thinned(String name, double[] x, double[] y) {
    var envelope = new Envelope(1, THINNED_POINTS);
    for (int i = 0; i < x.length; i++) {
      envelope.add(x[i], new double[] {y[i]});
    }
    return series(name, envelope.times(), envelope.values(0));
  }

  /** A dashed grey line to compare with, such as a slope or a tolerance. */
  public Plot guide(String name, double[] x, double[] y) {
    return add(name, x, y, "guide");
  }

  private Plot add(String name, double[] x, double[] y, String style) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(name + ": " + x.length + " x, but " + y.length + " y");
    }
    return add(name, Packed.exactly(x), Packed.exactly(y), style);
  }

  /** The style is "line", "guide", or "hidden" for a line that is off at first. */
  Plot add(String name, Packed x, Packed y, String style) {
    series.add(Map.of("name", name, "x", x, "y", y, "style", style));
    return this;
  }

  Figure figure() {
    return new Figure(
        "plot",
        title,
        Map.of(
            "x", Map.of("label", xLabel, "log", logX),
            "y", Map.of("label", yLabel, "log", logY),
            "overTime", overTime,
            "markers", markers,
            "series", series));
  }
}
