// Groups, intervals and contributions: a form, a command's tables, and its plot.

import { button, make } from "../../report/script/dom.js";
import { stagesOf } from "../../report/script/edits.js";
import { isOpen, markScrollers, panelOf } from "../../report/script/tabs.js";
import { formOf, messageLines, optionsNamed, withChoice } from "./forms.js";
import { encoded, lane } from "./library.js";
import { download } from "./saving.js";
import { about, alter, asOpened, commandLine, currentPhases, flagsOf, isChanged, modelText, whenChanged, work } from "./work.js";

/** @param {Question} question @param {string[]} flags @returns {Question} */
const withFlags = (question, flags) => ({ ...question, arguments: [...question.arguments, ...flags] });
/** @param {string} content @param {string} alt */
const plotOf = (content, alt) => make("img", { className: "plot", src: `data:image/svg+xml;base64,${content}`, alt });

/** Lives are no part of contributions. @param {string} command */
const pathwayFlags = (command) => flagsOf(command === "ltre" ? withChoice(work().pathways, "--lives", null) : work().pathways);

/**
 * These commands need the records and the other models, so they read the files themselves.
 * @param {string} command @param {Choices} own
 * @returns {Question}
 */
function jobQuestion(command, own) {
  const { files, choices, reading } = work();
  const flags = [...flagsOf(withChoice(own, "--by", null)), ...pathwayFlags(command)];
  if (isChanged()) {
    const changed = about(command, [...flags, ...flagsOf(own["--by"] ? { "--by": own["--by"] } : {})]);
    if (command !== "ltre" || !reading.model) return changed;
    return { arguments: [command, "original.toml", ...changed.arguments.slice(1)], files: { ...changed.files, "original.toml": encoded(reading.model.text) } };
  }
  const by = [...(own["--by"] ?? []), ...(choices["--by"] ?? [])];
  // A choice of one model or site would leave nothing to compare it with.
  const all = command === "ltre" || own["--by"] ? withChoice(choices, "--select", null) : choices;
  const source = asOpened({ files, choices: withChoice(all, "--by", by.length ? [[...new Set(by)].join(",")] : null) });
  return { ...source, arguments: [command, ...source.arguments, ...flags] };
}

/** @param {string} name @param {string} command @param {string} purpose @param {FormOption[]} options */
function setUpJob(name, command, purpose, options) {
  const [latest, shown, line] = [lane(), make("div"), make("code", { className: "command" })];
  const own = () => work().jobs[name];
  const form = formOf(options, (flag, values) => alter({ jobs: { ...work().jobs, [name]: withChoice(own() ?? {}, flag, values) } }));
  panelOf(name).classList.add("pair");
  panelOf(name).append(shown, make("div", {}, make("p", {}, purpose), form.element, line));
  whenChanged(() => [modelText(), work().reading, work().pathways, own()], async () => {
    const isReady = isChanged() ? modelText() : Object.keys(work().files).length;
    const question = isReady ? jobQuestion(command, own() ?? {}) : null;
    form.fill(own() ?? {});
    shown.replaceChildren(question ? "" : "Open a file first.");
    line.textContent = question ? commandLine(question.arguments) : "";
    const answer = await latest(question && withFlags(question, ["--format", "html", "--plot", "plot.svg"]));
    if (!answer || !question) return;
    const [table, plot] = [`${command}.xlsx`, `${command}.pdf`];
    const buttons = [button("Save these tables", () => download(withFlags(question, ["-o", table]), table)), button("Save this plot", () => download(withFlags(question, ["--plot", plot]), plot))];
    const tables = new DOMParser().parseFromString(answer.output, "text/html").body.children;
    const results = answer.status ? [] : [plotOf(answer.files["plot.svg"], `${name}, as in the tables below`), make("div", { className: "controls" }, ...buttons), ...tables];
    shown.replaceChildren(...messageLines(answer.messages), ...results);
    markScrollers();
  }, () => isOpen(name));
}

/** @param {string} flag @param {string[] | null} values */
const choosePathways = (flag, values) => alter({ pathways: withChoice(work().pathways, flag, values?.length ? values : null) });

function setUpGroups() {
  const [latest, ticks, chosen, plot] = [lane(), make("div", { className: "ticks" }), make("div", { className: "controls" }), make("div")];
  const name = make("input", { ariaLabel: "Name of the group", placeholder: "name" });
  const groups = () => work().pathways["--group"] ?? [];
  const add = button("Add group", () => {
    const stages = [...ticks.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
    const called = (name.value.trim() || stages.join(" or ")).replaceAll("=", "＝");
    if (stages.length) choosePathways("--group", [...groups(), ...stages.map((stage) => `${called}=${stage}`)]);
    name.value = "";
  });
  const form = formOf(optionsNamed(["--groups", "--lives"]), choosePathways);
  const adding = make("fieldset", {}, make("legend", {}, "The loops through any of these stages"), ticks, make("div", { className: "controls" }, name, add), chosen);
  panelOf("Pathways").classList.add("library", "off");
  panelOf("Pathways").append(make("div", { id: "groups", className: "pair" }, plot, make("div", {}, adding, form.element)), make("div"));
  whenChanged(() => [modelText(), work().pathways], async () => {
    form.fill(work().pathways);
    ticks.replaceChildren(...stagesOf({ phases: currentPhases() }).map((stage) => make("label", {}, make("input", { type: "checkbox", value: stage }), ` ${stage}`)));
    const names = new Set(groups().map((group) => group.split("=")[0]));
    chosen.replaceChildren(...[...names].map((called) => button(`Remove ${called}`, () => choosePathways("--group", groups().filter((group) => !group.startsWith(`${called}=`))))));
    plot.replaceChildren();
    const flags = flagsOf(work().pathways);
    const answer = await latest(modelText() && flags.length ? about("draw", [...flags, "-o", "plot.svg"]) : null);
    if (answer) plot.replaceChildren(...(answer.status ? messageLines(answer.messages) : [plotOf(answer.files["plot.svg"], "The groups, as in the table below")]));
  }, () => isOpen("Pathways"));
}

export function setUpJobs() {
  setUpGroups();
  setUpJob("Intervals", "intervals", "How sure are the loops? A census has its own sample sizes; for a matrix, give them here.", optionsNamed(["--sample-size", "--by", "--draws", "--level"]));
  const againstMean = { flag: "--against-mean", help: "Take the mean of all as the reference, not the first.", takes: "", choices: [], repeats: false };
  const purpose = "Which loops explain a difference in λ? This compares the sites of a census (name their column under By), the models that were opened, or a changed model with its original.";
  setUpJob("Contributions", "ltre", purpose, [...optionsNamed(["--by", "--select", "--sample-size"]), againstMean]);
}
