// The "Data" tab: what was read, and the choices that a file may need.

import { button, byId, field, make } from "../../report/script/dom.js";
import { tell } from "../../report/script/editor.js";
import { emptyCell } from "../../report/script/live_model.js";
import { markScrollers, panelOf, showTabs } from "../../report/script/tabs.js";
import { described, formOf, messageLines, optionList, optionsNamed, withChoice } from "./forms.js";
import { encoded, errorOf, lane } from "./library.js";
import { NOTHING, alter, asOpened, commandLine, whenChanged, work } from "./work.js";

const READING_GROUPS = ["Several matrices", "A census", "A life table", "Parts in separate files", "Reading files", "About the model"];
const MOST_TICKS = 200;
const WELCOME = "Open a workbook, a CSV or R file, or a census. Or choose an example, paste cells, or press New and type the rates. Nothing leaves this machine.";

const readLatest = lane();
/** The files and choices that are being read, so that a quick second choice adds to the first. @type {Pick<Work, "files" | "choices"> | null} */
let beingRead = null;
const toRead = () => beingRead ?? work();

/** @param {Pick<Work, "files" | "choices">} from @returns {Promise<Work | null>} */
async function read({ files, choices }) {
  const source = asOpened((beingRead = { files, choices }));
  const answer = await readLatest({ ...source, arguments: ["inspect", ...source.arguments] });
  if (!answer) return null;
  beingRead = null;
  const [contents = {}, model = null] = answer.output.split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const reading = { ...NOTHING.reading, ...contents, model, messages: answer.messages, suggestion: answer.suggestion ?? [] };
  if (answer.status >= 0) return { ...NOTHING, files, choices, reading, style: { ...NOTHING.style, options: work().style.options } };
  byId("said").replaceChildren(...messageLines(answer.messages));
  return null;
}

/** @param {Work["files"]} files @param {Choices} choices */
export async function openFiles(files, choices = {}, thenShow = "Loops") {
  const opened = await read({ files, choices });
  if (!opened) return;
  alter(opened);
  showTabs(opened.reading.model && !opened.reading.messages.length ? thenShow : "Data");
}

/** @param {Choices} choices */
const readAgain = (choices) => openFiles(toRead().files, choices, "Data");

/** @param {HTMLInputElement} input @returns {Promise<Work["files"]>} */
export async function filesOf(input) {
  const contents = [...(input.files ?? [])].map((file) => new Promise((resolve) => {
    const reader = new FileReader();
    // A name that starts with a dash would be taken for an option.
    reader.onloadend = () => resolve([file.name.replace(/^-/, "./-"), String(reader.result ?? "").replace(/^[^,]*,?/, "")]);
    reader.readAsDataURL(file);
  }));
  const files = Object.fromEntries(await Promise.all(contents));
  input.value = "";
  return files;
}

/** @returns {LiveModel} */
export function blankModel() {
  const stages = ["young", "adult"];
  const cells = stages.map(() => stages.map(emptyCell));
  return { title: "", source: "", step: null, symbol: "λ", split: false, periodic: false, parameters: [], phases: [{ name: "", stages, cells }] };
}

/** The library reads a whole matrix. A paste that it refuses changes nothing. */
export async function usePastedMatrix() {
  const opened = await read({ files: { "pasted.txt": encoded(field("live-paste").value) }, choices: {} });
  if (!opened) return;
  const { model, messages } = opened.reading;
  if (!model) return tell(`${errorOf({ status: 2, output: "", files: {}, messages })} For more choices, paste it under “Data”.`, true);
  alter(opened);
  tell([...messages, ...model.about].join(" "));
}

/** @param {string[]} words */
function choicesOf(words) {
  /** @type {Choices} */
  const choices = {};
  for (const rest = [...words]; rest.length; ) {
    const flag = String(rest.shift());
    choices[flag] = [...(choices[flag] ?? []), ...rest.splice(0, optionsNamed([flag])[0]?.takes ? 1 : 0)];
  }
  return choices;
}

/** They are used in the order in which they are ticked. @param {string} filter */
function matrixTicks(filter) {
  const picked = work().choices["--select"] ?? [];
  const matching = work().reading.matrices.filter(([at, name]) => picked.includes(String(at)) || name.toLowerCase().includes(filter.toLowerCase()));
  const ticks = matching.slice(0, MOST_TICKS).map(([at, name]) => {
    const rank = picked.indexOf(String(at)) + 1;
    const box = make("input", { type: "checkbox", checked: rank > 0, id: `matrix-${at}` });
    box.onchange = () => {
      const others = (toRead().choices["--select"] ?? []).filter((other) => other !== String(at));
      const next = box.checked ? [...others, String(at)] : others;
      readAgain(withChoice(toRead().choices, "--select", next.length ? next : null)).then(() => byId(box.id)?.focus());
    };
    return make("label", {}, box, ` ${name}${rank && picked.length > 1 ? ` (${rank})` : ""}`);
  });
  return [...ticks, ...(matching.length > MOST_TICKS ? [`and ${matching.length - MOST_TICKS} more`] : [])];
}

function whatWasRead() {
  const { files, choices, reading: { model, messages, suggestion } } = work();
  if (!Object.keys(files).length) return [make("p", {}, WELCOME)];
  const accept = button("Use this suggestion", () => readAgain({ ...choices, ...choicesOf(suggestion) }));
  return [
    make("h2", {}, model ? "What was read" : "These files need a choice"),
    ...messageLines(messages),
    ...(suggestion.length ? [make("div", { className: "controls" }, make("code", {}, commandLine(suggestion).replace("lifecycle-graph ", "")), accept)] : []),
    ...(model ? [...model.about.map((line) => make("p", {}, line)), make("div", { innerHTML: model.tables })] : []),
  ];
}

export function setUpData() {
  const [shown, ticks, columns] = [make("div", { id: "reading" }), make("div", { className: "ticks" }), make("datalist", { id: "columns" })];
  const filter = make("input", { type: "search", ariaLabel: "Find a matrix", placeholder: "part of a name" });
  filter.oninput = () => ticks.replaceChildren(...matrixTicks(filter.value));
  const matrices = make("fieldset", {}, make("legend", {}, "Which matrices? Tick them in their order, or none for all."), filter, ticks);
  const sections = READING_GROUPS.map((title) => {
    const form = formOf(described.groups[title], (flag, values) => readAgain(withChoice(toRead().choices, flag, values)));
    return { title, form, part: make("details", {}, make("summary", {}, title), form.element) };
  });
  const more = make("input", { type: "file", multiple: true });
  more.onchange = async () => openFiles({ ...work().files, ...(await filesOf(more)) }, work().choices, "Data");
  const cells = make("textarea", { rows: 2, ariaLabel: "Cells from a spreadsheet", placeholder: "Paste cells from a spreadsheet" });
  const pasting = make("div", { className: "controls" }, cells, button("Read these cells", () => openFiles({ "pasted.txt": encoded(cells.value) })));
  const choosing = make("div", {}, matrices, ...sections.map(({ part }) => part), make("div", { className: "controls" }, make("label", { className: "file" }, "Add files", more)), columns);
  const panel = panelOf("Data");
  panel.classList.add("pair");
  panel.append(make("div", {}, shown, pasting), choosing);
  byId("all-loops").before(panel);
  whenChanged(() => [work().reading], () => {
    const { files, choices, reading } = work();
    shown.replaceChildren(...whatWasRead());
    choosing.hidden = !Object.keys(files).length;
    matrices.hidden = reading.matrices.length < 2;
    filter.hidden = reading.matrices.length < 20;
    ticks.replaceChildren(...matrixTicks(filter.hidden ? "" : filter.value));
    columns.replaceChildren(...optionList(reading.columns));
    for (const { title, form, part } of sections) {
      form.fill(choices, Object.keys(files));
      const suits = { "Several matrices": !matrices.hidden, "A census": reading.columns.length > 0 }[title];
      part.open ||= suits || described.groups[title].some(({ flag }) => flag in choices && flag !== "--select");
    }
    markScrollers();
  });
}
