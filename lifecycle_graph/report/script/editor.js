// The "Change it" tab of a constant or periodic model.

import { byId, field, make, number, save, tableOf } from "./dom.js";
import { KINDS, addStage, headsOf, kindShares, modelFile, numbersOf, removeStage } from "./live_model.js";
import { outcomeOf, showOutcome } from "./live_results.js";
import { solve, sum, transposed } from "./maths.js";
import { pasteInto } from "./pasting.js";
import { showProjection } from "./projection.js";

/** @param {LiveModel} model */
function outcomeAtStart(model) {
  const { phases } = numbersOf(model);
  return outcomeOf(model.phases, phases, solve(phases));
}

/** @param {LiveModel} published */
export function setUpEditor(published) {
  let [model, original] = [structuredClone(published), published];
  /** @type {LiveModel[]} */
  const earlier = [];
  let start = outcomeAtStart(original);
  // The input that the slider moves, and the one whose changes so far make one step of Undo.
  let [chosen, changing] = ["", ""];

  /** @param {string} key */
  const positionOf = (key) => key.split("-").slice(1).map(Number);
  /** @param {string} key */
  const cellOf = (key) => {
    const [phase, row, column] = positionOf(key);
    return key.startsWith("rate") ? model.phases[phase].cells[row][column] : null;
  };

  /** @param {string} key @param {string} text */
  function type(key, text) {
    if (changing !== key) earlier.push(structuredClone(model));
    changing = key;
    const cell = cellOf(key);
    if (cell) cell.text = text;
    else model.parameters[positionOf(key)[0]][1] = text;
    update();
  }

  /** An edit that fails changes nothing. @param {(copy: LiveModel) => string | void} edit */
  function restructure(edit) {
    const copy = structuredClone(model);
    try {
      const said = edit(copy) ?? "";
      earlier.push(model);
      replace(copy);
      byId("live-message").textContent = said;
      byId("live-message").className = "";
    } catch (error) {
      byId("live-message").textContent = /** @type {Error} */ (error).message;
      byId("live-message").className = "fault";
    }
  }

  /** @param {LiveModel} next */
  function replace(next) {
    [model, changing, original] = [next, "", next.pasted ?? published];
    start = outcomeAtStart(original);
    byId("live-message").textContent = "";
    buildInputs();
    update();
    const first = /** @type {HTMLInputElement[]} */ ([...byId("live-inputs").querySelectorAll("input")]).find((input) => input.value !== "0");
    choose(byId(chosen) ? chosen : (first?.id ?? "rate-0-0-0"));
  }

  /** @param {string} key @param {string} name @param {string} text @param {string | undefined} was */
  function inputOf(key, name, text, was) {
    const input = make("input", { id: key, value: text, ariaLabel: name, autocomplete: "off", spellcheck: false });
    input.style.width = `${Math.min(Math.max(text.length + 2, 7), /\p{L}{2}/u.test(text) ? 34 : 9)}ch`;
    input.dataset.was = was ?? "0";
    input.onfocus = () => choose(key);
    input.oninput = () => { type(key, input.value); choose(key); };
    input.onchange = () => { changing = ""; };
    return make("span", {}, input, make("small"));
  }

  function buildInputs() {
    const parameters = model.parameters.map(([name, text], index) => [name, inputOf(`parameter-${index}`, name, text, original.parameters[index][1])]);
    const matrices = model.phases.map((phase, h) => {
      const [heads, before] = [headsOf(model.phases, h), original.phases[h]];
      const rows = phase.cells.map((row, i) => [heads[i], ...row.map((cell, j) => {
        const name = `${model.periodic ? `${phase.name}: ` : ""}${phase.stages[j]} to ${heads[i]}`;
        const was = before.cells[headsOf(original.phases, h).indexOf(heads[i])]?.[before.stages.indexOf(phase.stages[j])];
        return inputOf(`rate-${h}-${i}-${j}`, name, cell.text, was?.text);
      })]);
      return tableOf([`${phase.name} to \\ from`.trim(), ...phase.stages], rows);
    });
    byId("live-inputs").replaceChildren(...(parameters.length ? [tableOf(["Parameter", "Value"], parameters)] : []), ...matrices);
    const stages = new Set(model.phases.flatMap((phase) => phase.stages));
    byId("live-stage").replaceChildren(...[...stages].map((name) => make("option", { value: name }, name)));
  }

  /** @param {string} key */
  function choose(key) {
    byId(chosen)?.classList.remove("chosen");
    byId((chosen = key)).classList.add("chosen");
    const [cell, { phases, parameters }, [a, row, column]] = [cellOf(key), numbersOf(model), positionOf(key)];
    const value = cell ? phases[a][row][column] : (parameters.get(model.parameters[a][0]) ?? 0);
    const reach = Math.abs(value) > 1 ? Number((2 * Math.abs(value)).toPrecision(2)) : 1;
    Object.assign(field("live-slider"), { min: value < 0 ? -reach : 0, max: reach, step: reach / 200 }).value = String(value);
    byId("live-chosen").textContent = byId(key).ariaLabel;
    byId("live-remove-arc").hidden = !cell;
    byId("live-kind").hidden = !cell || !model.split;
    if (cell) field("live-kind").value = KINDS[kindShares(cell, parameters).indexOf(1)] ?? "mixed";
  }

  function update() {
    const { phases, parameters, faults } = numbersOf(model);
    for (const input of byId("live-inputs").querySelectorAll("input")) {
      const [fault, note] = [faults.get(input.id), /** @type {HTMLElement} */ (input.nextElementSibling)];
      input.ariaInvalid = String(Boolean(fault));
      input.classList.toggle("empty", input.value === "0");
      note.textContent = fault ?? (input.value === input.dataset.was ? "" : `was ${input.dataset.was}`);
      note.className = fault ? "fault" : "";
    }
    field("live-undo").disabled = !earlier.length;
    field("live-save").disabled = faults.size > 0;
    byId("live").classList.toggle("stale", faults.size > 0);
    if (faults.size) {
      byId("live-obstacle").textContent = "Correct the marked cell. Until then, these are the last results.";
      return;
    }
    const shares = model.phases.map((phase) => phase.cells.map((row) => row.map((cell) => kindShares(cell, parameters))));
    /** @param {number} h @param {number} i @param {number} j */
    const kindOf = (h, i, j) => (model.split ? shares[h][i][j].indexOf(Math.max(...shares[h][i][j])) : 0);
    showOutcome(outcomeOf(model.phases, phases, solve(phases)), start, model.symbol, kindOf);
    const immortal = phases.flatMap((matrix, h) =>
      transposed(matrix).flatMap((column, j) => {
        const alive = sum(column.map((rate, i) => rate * shares[h][i][j][0]));
        return model.split && alive > 1 + 1e-9 ? [`${model.phases[h].stages[j]} (${number(alive)})`] : [];
      }),
    );
    if (immortal.length) byId("live-obstacle").append(` Survival out of ${immortal.join(", ")} is above 1, which no real population has.`);
    showProjection({ stages: model.phases[0].stages, year: () => phases }, { stages: original.phases[0].stages, year: () => start.rates });
  }

  field("live-slider").oninput = () => type(chosen, (field(chosen).value = number(Number(field("live-slider").value))));
  field("live-slider").onchange = () => { changing = ""; };
  field("live-kind").onchange = () => restructure((copy) => {
    const [h, i, j] = positionOf(chosen);
    copy.phases[h].cells[i][j].parts = KINDS.map((kind) => (kind === field("live-kind").value ? "1" : "0"));
  });
  byId("live-remove-arc").onclick = () => restructure((copy) => {
    const [h, i, j] = positionOf(chosen);
    copy.phases[h].cells[i][j].text = "0";
  });
  byId("live-add").onclick = () => restructure((copy) => addStage(copy, field("live-name").value.trim()));
  byId("live-remove").onclick = () => restructure((copy) => removeStage(copy, field("live-stage").value));
  byId("live-use").onclick = () => restructure((copy) => pasteInto(copy, Number(field("live-phase").value), field("live-paste").value, numbersOf(copy).parameters));
  byId("live-undo").onclick = () => replace(earlier.pop() ?? model);
  byId("live-reset").onclick = () => restructure((copy) => { Object.assign(copy, structuredClone(published), { pasted: undefined }); });
  byId("live-save").onclick = () => save("model.toml", "application/toml", modelFile(model));
  byId("live-labels").onchange = update;
  byId("live-phase").append(...original.phases.map((phase, index) => make("option", { value: String(index) }, phase.name)));
  byId("live-phase").hidden = !original.periodic;
  replace(model);
}
