// The "Figure" tab. It shows the very SVG that the library would save.

import { button, byId, make, save } from "../../report/script/dom.js";
import { widenArcs } from "../../report/script/figures.js";
import { isOpen, panelOf } from "../../report/script/tabs.js";
import { makeDraggable } from "./dragging.js";
import { formOf, messageLines, optionsNamed, withChoice } from "./forms.js";
import { decoded, encoded, lane } from "./library.js";
import { styleFile } from "./style_file.js";
import { about, alter, modelText, sameAs, stem, whenChanged, work } from "./work.js";

const FIGURE_FLAGS = "--width --label --title --theme --highlight --layout --font-size --names --shape --cutoff --markup --no-legend".split(" ");
const HINT = "Drag a stage to move it, an arc to bend it, a self-loop to turn it, or a label to slide it. The figure is at its printed size.";

/** @param {string} output */
const drawingFlags = (output) => [...(styleFile().trim() ? ["--style", "style.toml"] : []), "-o", output];
/** @param {string} output the name of the file to draw */
export const drawing = (output) => about("draw", drawingFlags(output), { "style.toml": encoded(styleFile()) });

/** @param {Partial<Style>} changes */
const restyle = (changes) => alter({ style: { ...work().style, ...changes } });

/** @param {string} content */
function draggableSvg(content) {
  const parsed = new DOMParser().parseFromString(new TextDecoder().decode(decoded(content)), "image/svg+xml");
  const svg = document.adoptNode(/** @type {SVGSVGElement} */ (parsed.querySelector("svg")));
  for (const tooltip of svg.querySelectorAll("title")) tooltip.remove();
  svg.style.setProperty("--printed", svg.getAttribute("width"));
  widenArcs(svg);
  /** Places of one's own take over from a layout. @param {Style["at"]} at */
  const placed = (at) => restyle({ at, options: withChoice(work().style.options, "--layout", null) });
  makeDraggable(svg, placed, (arc, adjustment) => restyle({ arcs: { ...work().style.arcs, [arc]: { ...work().style.arcs[arc], ...adjustment } } }));
  return svg;
}

export function setUpFigure() {
  const latest = lane();
  const [sheet, said, command] = [make("figure", { id: "sheet", ariaLabel: "The figure" }), make("div", { role: "status" }), make("code", { className: "command" })];
  const form = formOf(optionsNamed(FIGURE_FLAGS), (flag, values) =>
    restyle({ options: withChoice(work().style.options, flag, values), ...(flag === "--layout" ? { at: {}, arcs: {} } : {}) }));
  const buttons = [button("Arrange automatically", () => restyle({ at: {}, arcs: {} })), button("Save style", () => save("style.toml", "application/toml", styleFile()))];
  const panel = panelOf("Figure");
  panel.classList.add("pair");
  panel.append(make("div", {}, make("p", { className: "aside" }, HINT), sheet, said, make("div", { className: "controls" }, ...buttons), command), form.element);
  byId("changing").after(panel);
  whenChanged(() => [modelText(), work().style], async () => {
    const output = `${stem()}.svg`;
    form.fill(work().style.options);
    command.textContent = modelText() ? sameAs("draw", drawingFlags(output)) : "";
    if (!modelText()) sheet.replaceChildren("There is no model to draw.");
    sheet.ariaBusy = String(Boolean(modelText()));
    const answer = await latest(modelText() ? drawing(output) : null);
    if (!answer) return;
    const focused = sheet.contains(document.activeElement) ? document.activeElement?.id : "";
    sheet.replaceChildren(answer.status ? "" : draggableSvg(answer.files[output]));
    said.replaceChildren(...messageLines(answer.messages));
    sheet.ariaBusy = "false";
    if (focused) byId(focused)?.focus();
  }, () => isOpen("Figure"));
}
