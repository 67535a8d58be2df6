"use strict";
// Users' text reaches the page only through textContent and attributes.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const ACCENT = "#0072b2";
const ROWS_AT_ONCE = 100;
const MOST_TERMS = 6;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// A loop's name wraps between its stages before it wraps within one.
const steps = (name) =>
  name.split(/(?<=→) /).flatMap((step, index) => [index ? " " : "", make("span", { className: "step" }, step)]);

const number = (value, digits = 4) => String(Number(value.toPrecision(digits)));
const percent = (share) =>
  share === 0 ? "0" : (Math.abs(share) < 0.00995 ? number(100 * share, 2) : (100 * share).toFixed(1)) + "%";
const sum = (values) => values.reduce((a, b) => a + b, 0);
const arcName = (arc) => `${data.stages[arc.tail].name} → ${data.stages[arc.head].name}`;

function setUpTabs() {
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

// Styles go on the elements themselves, so that a saved SVG keeps its highlight.
function light(figure, arcs) {
  const on = new Set((arcs ?? []).flatMap((index) => {
    const arc = data.arcs[index];
    return [arc.id, data.stages[arc.tail].id, data.stages[arc.head].id];
  }));
  for (const group of figure.querySelectorAll(".arc, .label, .stage")) {
    const lit = [...group.classList].some((name) => on.has(name));
    group.classList.toggle("lit", lit);
    group.style.opacity = arcs && !lit ? (group.matches(".stage") ? 0.45 : 0.16) : "";
    if (group.matches(".label") && arcs && !lit) group.style.opacity = 0;
    if (!group.matches(".arc")) continue;
    for (const part of group.querySelectorAll("path:not(.reach), polygon")) {
      const thin = parseFloat(part.getAttribute("stroke-width") ?? 1) < 2.4;
      part.style.stroke = lit ? ACCENT : "";
      part.style.strokeWidth = lit && thin && part.matches("path") ? 2.4 : "";
      if (part.matches("polygon")) part.style.fill = lit ? ACCENT : "";
    }
    for (const text of group.querySelectorAll("text")) text.style.fill = lit ? ACCENT : "";
  }
}

const view = { place: "", loop: null, sort: "rank", rising: true, rows: ROWS_AT_ONCE };
data.loops.forEach((loop, index) => { loop.rank = index + 1; });
const bound = (end) => (loop) => (loop.bounds ? loop.bounds[end] * loop.duration : null);
const columns = [
  { key: "rank", title: "#", get: (loop) => loop.rank, show: String },
  { key: "loop", title: "Loop", get: (loop) => loop.name, style: "words" },
  { key: "duration", title: "Duration", get: (loop) => loop.duration, show: String, style: "minor" },
  { key: "characteristic_elasticity", title: "On each arc", get: (loop) => loop.value, show: percent },
  { key: "elasticity", title: "Loop elasticity", get: (loop) => loop.share, show: (_, loop) => loop.shown, style: "bar" },
  { key: "standard_error", title: "Simulation error", get: (loop) => loop.error, show: (error) => `± ${percent(error)}`, style: "minor" },
  { key: "least", title: "Least", get: bound(0), show: percent, style: "minor", needsChoice: true },
  { key: "greatest", title: "Greatest", get: bound(1), show: percent, style: "minor", needsChoice: true },
].filter((column) => !(column.needsChoice && data.unique) && data.loops.some((loop) => column.get(loop) !== null));

// The arcs that leave the chosen stage, or the chosen arc.
function placeArcs() {
  const index = Number(view.place.slice(1));
  if (view.place.startsWith("a")) return [index];
  return data.arcs.flatMap((arc, own) => (arc.tail === index ? [own] : []));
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
    sentences.push(`${shown.length} match the filter, and hold ${percent(sum(shown.map((own) => own.share)))}.`);
  }
  return sentences.join(" ") || "Choose a loop to light it in the diagram, or an arc or stage to see its loops add up.";
}

function loopRow(loop, largest) {
  const row = make("tr", { className: loop === view.loop ? "chosen" : "" });
  for (const column of columns) {
    const value = column.get(loop);
    const cell = make("td", { className: column.style ?? "" });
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
    cell.setAttribute("aria-sort", columns[index].key === view.sort ? (view.rising ? "ascending" : "descending") : "none");
  });
  byId("more").hidden = shown.length <= view.rows;
  byId("more").textContent = `Show more (${shown.length - view.rows} left)`;
  byId("place").value = view.place;
  byId("status").textContent = statusText(shown);
  light(byId("diagram"), view.loop ? view.loop.arcs : view.place ? placeArcs() : null);
}

function save(name, type, text) {
  const address = URL.createObjectURL(new Blob([text], { type }));
  make("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 10000);
}

function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${(/^\s*[-=+@]/.test(value) ? "'" : "") + value.replaceAll('"', '""')}"`;
}

function setUpDiagram() {
  const figure = byId("diagram");
  const svg = figure.querySelector("svg");
  const onLoops = new Set(data.arcs.map((arc) => arc.tail));
  const places = [
    ...data.stages.flatMap((stage, index) => (onLoops.has(index) ? [[`s${index}`, stage.id, stage.name]] : [])),
    ...data.arcs.map((arc, index) => [`a${index}`, arc.id, arcName(arc)]),
  ];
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
      const reach = group.matches(".arc") && group.querySelector("path")?.cloneNode();
      if (!reach) continue;
      reach.setAttribute("class", "reach");
      reach.style.cssText = "stroke: transparent; stroke-width: 11; stroke-dasharray: none";
      group.prepend(reach);
    }
  }
  figure.style.setProperty("--natural-width", svg.getAttribute("width"));
  byId("enlarge").onclick = (event) => event.target.setAttribute("aria-pressed", figure.classList.toggle("enlarged"));
  byId("save-svg").onclick = () => {
    const copy = svg.cloneNode(true);
    copy.querySelectorAll(".reach").forEach((path) => path.remove());
    save("life-cycle.svg", "image/svg+xml", new XMLSerializer().serializeToString(copy));
  };
}

function setUpTable() {
  for (const column of columns) {
    const button = make("button", { type: "button" }, column.title);
    const first = ["rank", "loop", "duration"].includes(column.key);
    button.onclick = () => change({ sort: column.key, rising: view.sort === column.key ? !view.rising : first });
    byId("loops").tHead.rows[0].append(make("th", { scope: "col", className: column.style ?? "" }, button));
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

setUpTabs();
setUpDiagram();
setUpTable();
change({});
