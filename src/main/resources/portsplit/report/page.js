// Unpacks the page's data (see PageData.java) and hands each figure to the painter of its kind.
"use strict";

// uPlot 1.6.30 merges a key named __proto__ into every object (CVE-2024-21489). Now it is a plain key.
delete Object.prototype.__proto__;

/** By kind: (figure element, data) => void. */
const painters = {};

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
}

/** Appends an element to the parent. Its text is never read as markup. */
function append(parent, tag, attributes = {}, text = "") {
  const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const child = parent.appendChild(document.createElementNS(space, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return child;
}

function spell(value, digits = 6) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 10 ** Math.max(6, digits - 6));
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replaceAll("-", "−");
}

function unpack([bytes, base64]) {
  const packed = atob(base64);
  const view = new DataView(new ArrayBuffer(8));
  return Array.from({ length: packed.length / bytes }, (_, i) => {
    for (let b = 0; b < bytes; b++) view.setUint8(b, packed.charCodeAt(i * bytes + b));
    return view.getFloat64(0);
  });
}

addEventListener("DOMContentLoaded", () => {
  const text = document.getElementById("data").textContent;
  const arrays = JSON.parse(text).arrays.map(unpack);
  const { figures } = JSON.parse(text, (_, value) => arrays[value?.array] ?? value);
  document.querySelectorAll("figure").forEach((figure, i) => {
    try {
      painters[figure.className](figure, figures[i]);
    } catch (error) {
      append(figure, "p", { class: "warning" }, "This figure could not be drawn.");
      reportError(error);
    }
  });
});
