// Keeps "Change it", the heading and the library's tabs on the current model.

import { button, byId, field, make } from "../../report/script/dom.js";
import { offerControls, setUpEditor, survivalDoubt } from "../../report/script/editor.js";
import { kindsOf, numbersOf } from "../../report/script/live_model.js";
import { liveDiagram, outcomeOf, showOutcome } from "../../report/script/live_results.js";
import { setUpRandomYears } from "../../report/script/random_years.js";
import { emptyView, paragraph, showView } from "../../report/script/view.js";
import { messageLines } from "./forms.js";
import { encoded, errorOf, lane } from "./library.js";
import { blankModel, usePastedMatrix } from "./opening.js";
import { NOTHING, about, alter, flagsOf, isChanged, modelText, sameAs, stem, tryAgain, whenChanged, work } from "./work.js";

const [askQuick, askWhole, askStart, askVaried] = [lane(), lane(), lane(), lane()];
const BLANK = blankModel();
/** The rest waits for a pause in the typing. */
const PAUSE = 200;
/** @type {Outcome} */
const NO_OUTCOME = { phases: [], rates: [], solution: { status: "no loops", growthRate: NaN, elasticity: [] }, loops: null };

const asRead = () => work().reading.model?.live ?? (Object.keys(work().files).length ? "Make the choices under “Data” first." : BLANK);
/** The model whose rates can be typed, if there is one. */
function typedModel() {
  const live = work().edited ?? asRead();
  return typeof live === "object" && !("years" in live) ? live : null;
}

/** @param {Answer} answer @returns {Outcome} */
function outcomeIn(answer) {
  const { phases, rates, solution, loops, complete } = JSON.parse(answer.output).outcome;
  return { ...outcomeOf(phases, rates, solution, loops), partial: !complete };
}

/** Of the model as it was read. */
let atStart = { text: "", outcome: NO_OUTCOME };

async function startingOutcome() {
  const text = work().reading.model?.text ?? "";
  if (text && atStart.text !== text) {
    const answer = await askStart({ arguments: ["view", "start.toml", "--quick", "elasticity"], files: { "start.toml": encoded(text) } });
    if (answer) atStart = { text, outcome: answer.status ? NO_OUTCOME : outcomeIn(answer) };
  }
  return atStart.text === text ? atStart.outcome : NO_OUTCOME;
}

/** Without results, a model that is being typed is still drawn. @param {string} reason */
function showNoResults(reason) {
  const model = typedModel();
  const { phases: rates } = numbersOf(model ?? BLANK);
  const elasticity = rates.map((matrix) => matrix.map((row) => row.map(() => 0)));
  const outcome = { ...NO_OUTCOME, phases: model?.phases ?? [], rates, solution: { ...NO_OUTCOME.solution, elasticity } };
  showOutcome(outcome, NO_OUTCOME, "", model ? liveDiagram(outcome, kindsOf(model)) : "");
  byId("live-obstacle").textContent = reason;
  byId("live-loops").replaceChildren();
}

async function showQuickly() {
  const [text, model, wasChanged] = [modelText(), typedModel(), isChanged()];
  document.body.classList.toggle("behind", Boolean(text));
  const answer = await askQuick(text ? about("view", ["--quick", field("live-rates").checked ? "rate" : "elasticity"]) : null);
  if (!text && !work().edited) showNoResults("");
  if (!answer) return;
  if (!wasChanged && !answer.status) atStart = { text, outcome: outcomeIn(answer) };
  const start = await startingOutcome();
  if (text !== modelText()) return;
  document.body.classList.remove("behind");
  const { summary, diagram } = answer.status ? { summary: paragraph(errorOf(answer)), diagram: "" } : JSON.parse(answer.output);
  byId("summary").innerHTML = summary;
  if (answer.status) return showNoResults(errorOf(answer));
  showOutcome(outcomeIn(answer), start, byId("growth-rate")?.textContent?.split(" ")[0] ?? "λ", diagram);
  if (model) byId("live-obstacle").append(survivalDoubt(model));
}

async function showWhole() {
  const { reading, pathways, edited } = work();
  const [text, flags] = [modelText(), flagsOf(pathways)];
  document.body.classList.toggle("waiting", Boolean(text));
  if (!text) showView(emptyView("lifecycle-graph", edited ? "Correct the marked cell in “Change it”." : "There is no model yet."));
  byId("command").textContent = text ? sameAs("analyse", flags) : "";
  byId("said").replaceChildren();
  let answer = await askWhole(text ? about("view", flags) : null, edited ? PAUSE : 0);
  const messages = answer?.status ? answer.messages : isChanged() ? [] : reading.messages;
  // A group that no longer suits the model must not take the other results with it.
  if (answer && answer.status > 0 && flags.length) answer = await askWhole(about("view"));
  if (!answer) return;
  document.body.classList.remove("waiting");
  /** @type {View} */
  const view = answer.status ? emptyView(edited?.title || "lifecycle-graph", errorOf(answer)) : JSON.parse(answer.output);
  // The view was made from a model file, which is not where the user's model came from.
  const origin = isChanged() ? "Changed in the app." : (reading.model?.about ?? []).join(" ");
  showView({ ...view, title: view.title === "Loop analysis" ? stem() : view.title, about: view.about.replace(/Read: [^<]*<br>/, "") + paragraph(origin) });
  const retry = make("div", { className: "controls" }, button("Try again", tryAgain));
  byId("said").replaceChildren(...(answer.status < 0 ? [retry] : answer.status ? [] : messageLines(messages)));
}

/** @param {Variability} setting @param {string} step */
async function vary(setting, step) {
  const flags = ["--theta", String(setting.theta), ...(setting.chances ? ["--chances", setting.chances.join(",")] : [])];
  const { reading } = work();
  const answer = await askVaried({ arguments: ["vary", "years.toml", ...flags], files: { "years.toml": encoded(reading.model?.text ?? "") } });
  if (!answer || reading !== work().reading) return;
  if (answer.status) byId("said").replaceChildren(...messageLines(answer.messages));
  else alter({ varied: { ...setting, text: answer.output } }, step);
}

export function setUpResults() {
  const showInputs = setUpEditor((edited, step) => alter({ edited }, step));
  const intoPhase = byId("live-use").onclick;
  byId("live-use").onclick = (event) => (typedModel()?.periodic ? intoPhase?.call(byId("live-use"), event) : usePastedMatrix());
  byId("live-reset").onclick = () => alter({ edited: null, varied: NOTHING.varied });
  byId("live-labels").onchange = showQuickly;
  /** @type {((setting: Variability) => unknown) | null} */
  let showSliders = null;
  whenChanged(() => [asRead()], () => {
    const live = asRead();
    offerControls(live);
    showSliders = typeof live === "object" && "years" in live ? setUpRandomYears(live, vary) : null;
  });
  whenChanged(() => [asRead(), work().edited, work().varied], () => {
    const [model, original] = [typedModel(), asRead()];
    document.body.classList.remove("stale");
    if (model) showInputs(model, /** @type {LiveModel} */ (original));
    showSliders?.(work().varied);
    field("live-save").disabled = !modelText();
  });
  whenChanged(() => [modelText(), work().reading], showQuickly);
  whenChanged(() => [modelText(), work().reading, work().pathways], showWhole);
}
