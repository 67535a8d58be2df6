// @ts-nocheck This script has no type annotations.
// The tabs, and the first of them: the diagram beside the table of loops.

import { byId, data, make, percent, save } from "./dom.js";
import { arcName, light, offerRates, widenArcs } from "./figures.js";
import { sum } from "./maths.js";

const ROWS_AT_ONCE = 100;
const MOST_TERMS = 6;

// A loop's name wraps between its stages before it wraps within one.
const steps = (name) =>
  name.split(/(?<=→) /).flatMap((step, index) => [index ? " " : "", make("span", { className: "step" }, step)]);


export function setUpTabs() {
  const panels = [...document.querySelectorAll("[role=tabpanel]")];
  const tabs = panels.map((panel, index) => {
    const tab = make("button", { type: "button", id: `tab-${index}` }, panel.dataset.name);
    panel.id = `panel-${index}`;
    panel.setAttribute("aria-labelledby", tab.id);
    tab.setAttribute("role", "tab");
    tab.setAttribute("aria-controls", panel.id);
    tab.onclick = () => open(index);
    tab.onkeydown = (event) => {
      const next = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      open((next + tabs.length) % tabs.length).focus();
    };
    return tab;
  });
  function open(chosen) {
    tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
      panels[index].hidden = index !== chosen;
    });
    return tabs[chosen];
  }
  byId("tabs").append(...tabs);
  open(0);
}

const view = { place: "", loop: null, sort: "rank", rising: true, rows: ROWS_AT_ONCE };
data.loops.forEach((loop, index) => { loop.rank = index + 1; });
const bound = (end) => (loop) => (loop.bounds ? loop.bounds[end] * loop.duration : null);
const columns = [
  { key: "rank", title: "#", get: (loop) => loop.rank, show: String },
  { key: "loop", title: "Loop", get: (loop) => loop.name, style: "words" },
  { key: "duration", title: "Duration", get: (loop) => loop.duration, show: String },
  { key: "characteristic_elasticity", title: "On each arc", get: (loop) => loop.value, show: percent },
  { key: "elasticity", title: "Loop elasticity", get: (loop) => loop.share, show: (_, loop) => loop.shown + (loop.error ? ` ± ${percent(loop.error)}` : ""), style: "bar" },
  { key: "standard_error", title: "Simulation error", get: (loop) => loop.error, savedOnly: true },
  { key: "least", title: "Least", get: bound(0), show: percent, needsChoice: true },
  { key: "greatest", title: "Greatest", get: bound(1), show: percent, needsChoice: true },
].filter((column) => !(column.needsChoice && data.unique) && data.loops.some((loop) => column.get(loop) !== null));

const shownColumns = columns.filter((column) => !column.savedOnly);

// The arcs that leave the chosen stage, or the chosen arc.
function placeArcs() {
  const index = Number(view.place.slice(1));
  if (view.place.startsWith("a")) return [index];
  return data.arcs.flatMap((arc, position) => (arc.tail === index ? [position] : []));
}

// What a loop puts on some arcs. A step against an arrow counts negatively.
function contribution(loop, arcs) {
  return sum(loop.arcs.map((arc, step) => (arcs.includes(arc) ? (loop.against.includes(step) ? -loop.value : loop.value) : 0)));
}

function loopsAtPlace() {
  if (!view.place) return data.loops;
  const arcs = placeArcs();
  return data.loops.filter((loop) => loop.arcs.some((arc) => arcs.includes(arc)));
}

function shownLoops() {
  const wanted = byId("filter").value.trim().toLowerCase().replace(/\s*-?>\s*/g, " → ");
  const typed = byId("filter").value.trim().toLowerCase();
  const { get } = columns.find((column) => column.key === view.sort) ?? { get: () => 0 };
  const order = (a, b) => (typeof a === "string" ? a.localeCompare(b) : a - b);
  return loopsAtPlace()
    .filter((loop) => [wanted, typed].some((text) => loop.name.toLowerCase().includes(text)))
    .sort((a, b) => (view.rising ? 1 : -1) * order(get(a), get(b)));
}

function addingUp() {
  const arcs = placeArcs();
  const name = view.place.startsWith("a") ? arcName(data.arcs[arcs[0]]) : data.stages[view.place.slice(1)].name;
  const total = sum(arcs.map((arc) => data.arcs[arc].elasticity));
  const parts = loopsAtPlace().map((loop) => contribution(loop, arcs)).sort((a, b) => b - a);
  const terms = parts.slice(0, MOST_TERMS).map(percent);
  if (parts.length > MOST_TERMS) terms.push(`${percent(sum(parts.slice(MOST_TERMS)))} (${parts.length - MOST_TERMS} more)`);
  const rest = total - sum(parts);
  if (Math.abs(rest) > 1e-9) terms.push(`${percent(rest)} (not in this list)`);
  const many = parts.length === 1 ? "1 loop passes" : `${parts.length} loops pass`;
  return `${many} through ${name}: ${terms.join(" + ") || "0"} = ${percent(total)}, its elasticity.`;
}

function statusText(shown) {
  const loop = view.loop;
  const sentences = view.place ? [addingUp()] : [];
  if (loop) {
    sentences.push(`Loop ${loop.rank} puts ${percent(loop.value)} on each of its arcs and lasts ${loop.duration}, so it holds ${loop.shown}.`);
  }
  if (byId("filter").value.trim()) {
    sentences.push(`${shown.length} match the filter, and hold ${percent(sum(shown.map((match) => match.share)))}.`);
  }
  return sentences.join(" ") || "Choose a loop to light it in the diagram, or an arc or stage to see its loops add up.";
}

function loopRow(loop, largest) {
  const row = make("tr", { className: loop === view.loop ? "chosen" : "" });
  for (const column of shownColumns) {
    const value = column.get(loop);
    const cell = make("td", { className: `${column.style ?? ""} ${column.key}` });
    if (column.show) {
      cell.append(value === null ? "–" : column.show(value, loop));
    } else {
      cell.append(make("button", { type: "button", id: `loop-${loop.rank}`, title: loop.name }, ...steps(loop.short)));
      cell.firstChild.setAttribute("aria-pressed", loop === view.loop);
    }
    if (column.style === "bar") cell.style.setProperty("--share", `${(100 * Math.max(0, value)) / largest}%`);
    row.append(cell);
  }
  row.onclick = () => {
    change({ loop: loop === view.loop ? null : loop });
    byId(`loop-${loop.rank}`).focus({ preventScroll: true });
  };
  return row;
}

function change(changes) {
  Object.assign(view, changes);
  const shown = shownLoops();
  const largest = data.loops[0]?.share ?? 1;
  byId("loops").tBodies[0].replaceChildren(...shown.slice(0, view.rows).map((loop) => loopRow(loop, largest)));
  byId("loops").querySelectorAll("th").forEach((cell, index) => {
    cell.setAttribute("aria-sort", shownColumns[index].key === view.sort ? (view.rising ? "ascending" : "descending") : "none");
  });
  byId("more").hidden = shown.length <= view.rows;
  byId("more").textContent = `Show more (${shown.length - view.rows} left)`;
  byId("place").value = view.place;
  byId("status").textContent = statusText(shown);
  const figure = byId("diagram");
  light(figure, view.loop ? view.loop.arcs : view.place ? placeArcs() : null);
  const lit = changes.loop && figure.querySelector(".stage.lit");
  if (lit) figure.scrollLeft += lit.getBoundingClientRect().left - figure.getBoundingClientRect().left - 20;
}

function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${(/^\s*[-=+@]/.test(value) ? "'" : "") + value.replaceAll('"', '""')}"`;
}

function setUpDiagram(svg) {
  const onLoops = new Set(data.arcs.map((arc) => arc.tail));
  const places = [
    ...data.stages.flatMap((stage, index) => (onLoops.has(index) ? [[`s${index}`, stage.id, stage.name]] : [])),
    ...data.arcs.map((arc, index) => [`a${index}`, arc.id, arcName(arc)]),
  ];
  byId("place").length = 1;
  widenArcs(svg);
  for (const [place, id, name] of places) {
    byId("place").append(make("option", { value: place }, name));
    const choose = () => change({ place: view.place === place ? "" : place, loop: null, rows: ROWS_AT_ONCE });
    for (const group of [...svg.getElementsByClassName(id)]) {
      group.onclick = choose;
      if (group.matches(".label")) continue;
      group.setAttribute("role", "button");
      group.setAttribute("aria-label", name);
      // Arcs are too many to tab through; the list above the table reaches them by keyboard.
      if (group.matches(".stage")) group.setAttribute("tabindex", 0);
      group.onkeydown = (event) => {
        if (event.key === "Enter" || event.key === " ") { event.preventDefault(); choose(); }
      };
    }
  }
}

function setUpTable() {
  for (const column of shownColumns) {
    const button = make("button", { type: "button" }, column.title);
    const first = ["rank", "loop", "duration"].includes(column.key);
    button.onclick = () => change({ sort: column.key, rising: view.sort === column.key ? !view.rising : first });
    byId("loops").tHead.rows[0].append(make("th", { scope: "col", className: `${column.style ?? ""} ${column.key}` }, button));
  }
  byId("filter").oninput = () => change({ rows: ROWS_AT_ONCE });
  byId("place").onchange = (event) => change({ place: event.target.value, loop: null });
  byId("more").onclick = () => change({ rows: view.rows + 3 * ROWS_AT_ONCE });
  byId("clear").onclick = () => { byId("filter").value = ""; change({ place: "", loop: null }); };
  byId("panel-0").onkeydown = (event) => { if (event.key === "Escape") byId("clear").click(); };
  byId("save-table").onclick = () => {
    const rows = [columns.map((column) => column.key), ...shownLoops().map((loop) => columns.map((column) => column.get(loop)))];
    save("loops.csv", "text/csv", "\ufeff" + rows.map((row) => row.map(csvCell).join(",") + "\r\n").join(""));
  };
}

export function setUpLoops() {
  offerRates("diagram", setUpDiagram, () => change({}));
  byId("enlarge").onclick = (event) => event.target.setAttribute("aria-pressed", byId("panel-0").classList.toggle("enlarged"));
  byId("save-svg").onclick = () => {
    const copy = byId("diagram").querySelector("svg").cloneNode(true);
    copy.querySelectorAll(".reach").forEach((path) => path.remove());
    copy.removeAttribute("style");
    save("life-cycle.svg", "image/svg+xml", new XMLSerializer().serializeToString(copy));
  };
  setUpTable();
  change({});
}
