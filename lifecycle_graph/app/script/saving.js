// Downloads. The library writes each file, except the model's own, which needs no server.

import { button, byId, make, save } from "../../report/script/dom.js";
import { drawing } from "./figure.js";
import { messageLines, optionList } from "./forms.js";
import { ask, decoded } from "./library.js";
import { about, flagsOf, modelName, modelText, stem, whenChanged, work } from "./work.js";

const ENDINGS = new Map([["SVG", "svg"], ["PDF", "pdf"], ["PNG", "png"], ["TikZ", "tex"]]);

/** @param {Question} question @param {string} name of the file to keep */
export async function download(question, name) {
  const answer = await ask(question);
  if (!answer.status) save(name, "application/octet-stream", decoded(answer.files[name]));
  byId("said").replaceChildren(...messageLines(answer.messages));
}

/** @param {string} command @param {string} name */
const downloadOf = (command, name) => download(about(command, [...flagsOf(work().pathways), "-o", name]), name);

export function savingControls() {
  const format = make("select", { ariaLabel: "Format of the figure" }, ...optionList([...ENDINGS.keys()]));
  const figureName = () => `${stem()}.${ENDINGS.get(format.value)}`;
  const buttons = [
    button("Save figure", () => download(drawing(figureName()), figureName())),
    button("Save workbook", () => downloadOf("analyse", `${stem()}-loops.xlsx`)),
    button("Save page", () => downloadOf("report", `${stem()}.html`)),
  ];
  byId("live-save").onclick = () => save(modelName(), "application/toml", modelText());
  byId("live-save").classList.add("apart");
  whenChanged(() => [modelText()], () => buttons.forEach((one) => { one.disabled = !modelText(); }));
  return [byId("live-save"), buttons[0], format, ...buttons.slice(1)];
}
