// Draws the system (see Diagram.java). The units stand in a column, with a row for each port.
// Inputs come from the left and links run in lanes on the right, so no wire crosses a unit.
"use strict";

painters.diagram = (figure, { units, wires }) => {
  const [WIDTH, LEFT, BOX, HEAD, ROW, GAP, LANE] = [1000, 290, 270, 44, 22, 18, 140];
  const clipped = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);

  const byName = new Map(units.map((unit) => [unit.name, unit]));
  for (const unit of units) Object.assign(unit, { rows: [...unit.ports], neighbours: new Set() });
  for (const wire of wires) {
    wire.at = wire.ends.map((end) => {
      const unit = byName.get(end.slice(0, end.indexOf(".")));
      const rest = end.slice(unit.name.length + 1);
      const row = unit.ports.find((port) => rest === port + ".u" || rest === port + ".y") ?? rest;
      if (!unit.rows.includes(row)) unit.rows.push(row);
      return { unit, row };
    });
    for (const a of wire.at) for (const b of wire.at) a.unit.neighbours.add(b.unit);
  }

  // Depth first from the least wired unit, which keeps neighbours together.
  let bottom = 6;
  function stack(unit) {
    if (unit.top !== undefined) return;
    unit.top = bottom;
    unit.height = HEAD + unit.rows.length * ROW + 6;
    bottom += unit.height + GAP;
    unit.neighbours.forEach(stack);
  }
  [...units].sort((a, b) => a.neighbours.size - b.neighbours.size).forEach(stack);
  const level = ({ unit, row }) => unit.top + HEAD + (unit.rows.indexOf(row) + 0.5) * ROW;

  // Short links get the inner lanes.
  const links = wires.filter((wire) => wire.kind !== "input");
  const lanes = [];
  for (const link of links) [link.from, link.to] = link.at.map(level).sort((a, b) => a - b);
  for (const link of links.sort((a, b) => a.to - a.from - (b.to - b.from))) {
    const isFree = (lane) => lane.every((other) => other.to < link.from || other.from > link.to);
    if (!lanes.some(isFree)) lanes.push([]);
    link.lane = lanes.findIndex(isFree);
    lanes[link.lane].push(link);
  }

  const frame = append(figure, "div");
  const svg = append(frame, "svg", { viewBox: `0 0 ${WIDTH} ${bottom - GAP + 6}` });
  const right = LEFT + BOX;
  const pitch = Math.min(LANE, (WIDTH - right - 40) / lanes.length);
  const arrow = (group, x, y, way) => append(group, "path", { class: "tip", d: `M${x} ${y}l${-9 * way} -4v8z` });

  for (const unit of units) {
    const group = append(svg, "g", { class: "unit" });
    append(group, "title", {}, [unit.name, ...unit.rows].join("\n"));
    append(group, "rect", { x: LEFT, y: unit.top, width: BOX, height: unit.height, rx: 7 });
    append(group, "text", { x: LEFT + 14, y: unit.top + 21, class: "name" }, clipped(unit.name, 26));
    append(group, "text", { x: LEFT + 14, y: unit.top + 38, class: "about" }, unit.about);
    for (const row of unit.rows) {
      const y = level({ unit, row });
      append(group, "text", { x: LEFT + BOX / 2, y: y + 4, "text-anchor": "middle" }, clipped(row, 30));
      append(group, "path", { d: `M${LEFT} ${y - ROW / 2 + 1}h${BOX}` });
    }
  }

  for (const wire of wires) {
    const group = append(svg, "g", { class: "wire " + wire.kind });
    const [a, b] = wire.at.map(level);
    append(group, "title", {}, `${wire.label}: ${wire.ends.join(", ")}`);
    if (wire.kind === "input") {
      append(group, "path", { d: `M${LEFT - 50} ${a}h42` });
      append(group, "text", { x: LEFT - 58, y: a + 4, "text-anchor": "end" }, wire.label);
      arrow(group, LEFT, a, 1);
      continue;
    }
    const x = right + 30 + wire.lane * pitch;
    const bend = Math.sign(b - a) * 7;
    append(group, "path", { d: `M${right} ${a}H${x - 7}q7 0 7 ${bend}V${b - bend}q0 ${bend} -7 ${bend}H${right}` });
    append(group, "circle", { cx: right, cy: a, r: 3.5 });
    if (wire.kind === "connection") arrow(group, right, b, -1);
    else append(group, "circle", { cx: right, cy: b, r: 3.5 });
    if (pitch > 100) append(group, "text", { x: x + 7, y: (a + b) / 2 + 4 }, wire.label);
  }
};
