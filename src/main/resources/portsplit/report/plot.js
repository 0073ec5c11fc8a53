// Draws a Plot (see Plot.java). Its legend shows the values under the pointer and toggles series.
"use strict";

painters.plot = (figure, { x, y, overTime, markers, series }) => {
  const COLOURS = 8;
  const DASHES = [[], [7, 3], [2, 3]];

  const place = (values, { log }) =>
    values.map((value) => (log ? Math.log10(value) : value)).map((v) => (isFinite(v) ? v : null));

  let count = 0;
  const lines = series.map((line) => {
    const guide = line.style === "guide";
    const rank = guide ? 0 : count++;
    return {
      ...line,
      colour: guide ? "muted" : "series-" + (rank % COLOURS),
      dash: guide ? [4, 4] : DASHES[Math.floor(rank / COLOURS) % DASHES.length],
      marked: markers && !guide,
      across: place(line.x, x),
      up: place(line.y, y),
    };
  });

  // uPlot wants one rising x for all series, so each point gets a slot of its own.
  const slots = overTime
    ? []
    : lines
        .flatMap((line) => line.across.map((at, i) => ({ line, at, i })))
        .filter(({ line, at, i }) => at !== null && line.up[i] !== null)
        .sort((a, b) => a.at - b.at);
  const data = overTime
    ? [lines[0].across, ...lines.map((line) => line.up)]
    : [
        slots.map((slot) => slot.at),
        ...lines.map((line) => slots.map((slot) => (slot.line === line ? line.up[slot.i] : null))),
      ];

  function pathInGivenOrder(plot, index) {
    const { across, up } = lines[index - 1];
    const stroke = new Path2D();
    const drawn = (i) => i >= 0 && across[i] !== null && up[i] !== null;
    across.forEach((at, i) => {
      if (!drawn(i)) return;
      const point = [plot.valToPos(at, "x", true), plot.valToPos(up[i], "y", true)];
      stroke[drawn(i - 1) ? "lineTo" : "moveTo"](...point);
    });
    const clip = new Path2D();
    clip.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
    return { stroke, clip };
  }

  function nearestSlot(plot, index, hovered, at) {
    if (overTime || index === 0) return hovered;
    let best = null;
    slots.forEach((slot, i) => {
      if (slot.line !== lines[index - 1]) return;
      if (best === null || Math.abs(slot.at - at) < Math.abs(slots[best].at - at)) best = i;
    });
    return best;
  }

  function showValues({ cursor }) {
    const hovering = cursor.idx != null;
    pointer.textContent = hovering && overTime ? `t = ${spell(data[0][cursor.idx], 10)} s` : "";
    lines.forEach((line, i) => {
      const slot = hovering ? cursor.idxs[i + 1] : null;
      if (slot == null) line.value.textContent = "";
      else if (overTime) line.value.textContent = spell(line.y[slot]);
      else {
        const point = slots[slot].i;
        line.value.textContent = `${spell(line.y[point], 4)} at ${spell(line.x[point], 4)}`;
      }
    });
  }

  const pointer = append(figure, "output");
  const plot = chart(
    figure,
    {
      height: overTime ? 250 : 400,
      axes: [axis(x, false), axis(y, true)],
      scales: { y: { range: (_, min, max) => padded(min, max, 0.06) } },
      cursor: { dataIdx: nearestSlot, points: { size: 7 } },
      hooks: { setCursor: [showValues] },
      series: [
        {},
        ...lines.map((line) => {
          const colour = () => themeColour(line.colour);
          return {
            show: line.style !== "hidden",
            stroke: colour,
            width: 1.5,
            pxAlign: 0,
            dash: line.dash.map((length) => length * devicePixelRatio),
            points: { show: line.marked || line.x.length <= 12 * overTime, size: 7, fill: colour },
            ...(overTime ? {} : { paths: pathInGivenOrder }),
          };
        }),
      ],
    },
    data,
    overTime,
  );

  const legend = append(figure, "div", { class: overTime ? "legend" : "legend pairs" });
  lines.forEach((line, i) => {
    const shown = line.style !== "hidden";
    const button = append(legend, "button", { "aria-pressed": shown, title: line.name });
    append(append(button, "svg", { width: 18, height: 4 }), "path", {
      d: "M0 2H18",
      style: `stroke: var(--${line.colour}); stroke-width: 3; stroke-dasharray: ${line.dash}`,
    });
    append(button, "span", { class: "name" }, line.name);
    line.value = append(button, "span", { class: "value" });
    line.show = (show) => {
      button.setAttribute("aria-pressed", show);
      plot.setSeries(i + 1, { show });
    };
    button.onclick = ({ shiftKey }) => {
      if (!shiftKey) return line.show(!plot.series[i + 1].show);
      const alone = lines.every((other, j) => plot.series[j + 1].show === (other === line));
      lines.forEach((other) => other.show(alone || other === line));
    };
  });
};
