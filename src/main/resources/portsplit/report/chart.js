// What plots and heat maps share: axes, zoom, size and theme around a uPlot.
// uPlot's own ticks end at 1e±32, which a run that blows up exceeds. So the ticks are made here,
// and a logarithmic axis is a linear one of exponents.
"use strict";

const FONT = "12px system-ui, sans-serif";

/** The charts over time, each with a function that shows a range of it. */
const timeCharts = [];

/** Multiples of 1, 2 or 5 times a power of ten: at most about `count`, at least `least` apart. */
function roundTicks(min, max, count, least = 0) {
  const rough = Math.max(max / count - min / count, least);
  const power = Number("1e" + Math.floor(Math.log10(rough)));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: count + 1 }, (_, i) => (first + i) * step).filter(
    (tick) => tick <= max + 1e-9 * step,
  );
}

function logTicks(min, max, count) {
  if (max - min < 0.8) return roundTicks(10 ** min, 10 ** max, count).map(Math.log10);
  if (max - min > 2.5) return roundTicks(min, max, count, 1);
  return [0, 1, 2, 3]
    .flatMap((decade) => [1, 2, 5].map((factor) => Math.floor(min) + decade + Math.log10(factor)))
    .filter((tick) => tick >= min && tick <= max);
}

/** A range around the values that is never empty. */
function padded(min, max, share) {
  if (min == null || !(min <= max)) return [0, 1];
  const size = Math.max(Math.abs(min), Math.abs(max));
  const flat = max - min <= Math.max(1e-13 * size, 1e-300);
  const margin = flat ? (size > 1e-290 ? size / 10 : 1) : max * share - min * share;
  return [Math.max(min - margin, -8e307), Math.min(max + margin, 8e307)];
}

function axis({ label, log }, upright) {
  const ink = () => themeColour("muted");
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: ink,
    grid: { stroke: () => themeColour("grid"), width: 1 },
    ticks: { show: false },
    incrs: [Number.MAX_VALUE],
    size: upright ? (_, labels) => Math.max(62, ...(labels ?? []).map((l) => 7 * l.length + 8)) : 26,
    splits: (chart, _, min, max) => {
      const room = upright ? chart.height / 40 : chart.width / 90;
      return (log ? logTicks : roundTicks)(min, max, Math.max(2, Math.floor(room)));
    },
    values: (_, ticks) => ticks.map((tick) => (log ? spell(10 ** tick, 9) : spell(tick, 14))),
  };
}

/**
 * Makes a uPlot that fills the figure's width and follows the theme. Dragging zooms in on x, and a
 * double click or the button zooms out.
 */
function chart(figure, options, data, overTime) {
  const whole = padded(data[0][0], data[0].at(-1), overTime ? 0 : 0.04);
  const reset = append(figure, "button", { class: "reset", hidden: "" }, "Zoom out");
  const frame = append(figure, "div", { role: "img", "aria-label": figure.firstChild.textContent });
  const zoom = (range) => (overTime ? timeCharts : [show]).forEach((other) => other(range));
  let shown = whole;
  const plot = new uPlot(
    uPlot.assign(
      {
        width: frame.clientWidth,
        padding: [10, 24, 0, 0],
        legend: { show: false },
        scales: { x: { time: false, range: () => shown } },
        cursor: {
          y: false,
          drag: { setScale: false, dist: 4 },
          bind: { dblclick: () => () => zoom(null) },
        },
        hooks: { setSelect: [zoomToSelection] },
      },
      options,
    ),
    data,
    frame,
  );

  function zoomToSelection() {
    const { left, width } = plot.select;
    const [min, max] = [left, left + width].map((position) => plot.posToVal(position, "x"));
    plot.setSelect({ width: 0, height: 0 }, false);
    if (max - min > 1e-12 * Math.abs(max)) zoom([min, max]);
  }

  function show(range) {
    shown = range ?? whole;
    reset.hidden = !range;
    plot.setScale("x", { min: shown[0], max: shown[1] });
  }

  if (overTime) timeCharts.push(show);
  reset.onclick = () => zoom(null);
  new ResizeObserver(() => {
    if (frame.clientWidth !== plot.width) {
      plot.setSize({ width: frame.clientWidth, height: plot.height });
    }
  }).observe(frame);
  darkScheme.addEventListener("change", () => plot.redraw());
  figure.chart = plot;
  return plot;
}
