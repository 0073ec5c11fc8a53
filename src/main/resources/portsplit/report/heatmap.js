// Draws a chain's positions over time (see HeatMaps.java): one band for each watched mass.
"use strict";

painters.heatmap = (figure, { times, masses, positions }) => {
  const count = masses.length;

  /** The largest position in view, so that zooming in brings out small motion. */
  function largestIn({ min, max }) {
    const inView = (i) => !(times[i + 1] <= min || times[i - 1] >= max);
    return positions.reduce(
      (most, q, i) => (inView(Math.floor(i / count)) && isFinite(q) ? Math.max(most, Math.abs(q)) : most),
      0,
    );
  }

  /**
   * One pixel for each instant and mass, the last mass on top. The colour's strength goes with the
   * square root, so that a fading wave stays visible.
   */
  function picture(largest) {
    const rgb = (name) => themeColour(name).match(/\w\w/g).map((hex) => parseInt(hex, 16));
    const [negative, positive] = [rgb("negative"), rgb("positive")];
    const image = new ImageData(times.length, count);
    positions.forEach((q, i) => {
      const pixel = (count - 1 - (i % count)) * times.length + Math.floor(i / count);
      image.data.set([...(q < 0 ? negative : positive), 255 * Math.sqrt(Math.abs(q) / largest)], 4 * pixel);
    });
    const canvas = Object.assign(document.createElement("canvas"), { width: times.length, height: count });
    canvas.getContext("2d").putImageData(image, 0, 0);
    return canvas;
  }

  function draw(plot) {
    const { ctx, bbox } = plot;
    const largest = largestIn(plot.scales.x);
    const pixels = picture(largest);
    key.replaceChildren();
    for (const share of [-1, -0.25, 0, 0.25, 1]) append(key, "span", {}, spell(share * largest, 2) + " m");
    // An instant reaches halfway to its neighbours.
    const edge = (i) => {
      const time = (times[Math.max(0, i - 1)] + times[Math.min(i, times.length - 1)]) / 2;
      const x = times.length > 1 ? plot.valToPos(time, "x", true) : bbox.left + i * bbox.width;
      return Math.round(Math.min(Math.max(x, bbox.left), bbox.left + bbox.width));
    };
    ctx.save();
    ctx.imageSmoothingEnabled = false;
    times.forEach((_, i) => {
      ctx.drawImage(pixels, i, 0, 1, count, edge(i), bbox.top, edge(i + 1) - edge(i), bbox.height);
    });
    ctx.strokeStyle = themeColour("rule");
    ctx.lineWidth = 1;
    ctx.strokeRect(bbox.left - 0.5, bbox.top - 0.5, bbox.width + 1, bbox.height + 1);
    ctx.restore();
  }

  function showValue(plot) {
    const { idx, top } = plot.cursor;
    const band = Math.min(Math.max(Math.round(plot.posToVal(top, "y")), 0), count - 1);
    pointer.textContent =
      idx == null
        ? ""
        : `q[${masses[band]}] = ${spell(positions[idx * count + band], 3)} m at t = ${spell(times[idx], 10)} s`;
  }

  const height = Math.min(Math.max(9 * count, 110), 300) + 56;
  const labels = Math.min(count, Math.floor(height / 40));
  const plain = { grid: { show: false } };
  const pointer = append(figure, "output");
  chart(
    figure,
    {
      height,
      axes: [
        { ...axis({ label: "time (s)" }, false), ...plain },
        {
          ...axis({ label: "mass" }, true),
          ...plain,
          splits: () => Array.from({ length: labels }, (_, i) => Math.round((i * (count - 1)) / (labels - 1))),
          values: (_, bands) => bands.map((band) => String(masses[band])),
        },
      ],
      scales: { y: { range: () => [-0.5, count - 0.5] } },
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: { points: { show: false } },
      hooks: { draw: [draw], setCursor: [showValue] },
    },
    [times, times.map(() => 0)],
    true,
  );
  const key = append(figure, "div", { class: "key" });
};
