// The model that a student changes: its numbers, its edits, and its model file.

import { evaluate, tidied } from "./formulas.js";
import { sum } from "./maths.js";

export const MOST_STAGES = 12;
export const KINDS = ["survival", "fecundity", "clonal"];

/** @returns {Cell} */
export const emptyCell = () => ({ text: "0", parts: ["0", "0", "0"] });
/** @param {{ stages: string[] }[]} phases @param {number} phase */
export const headsOf = (phases, phase) => phases[(phase + 1) % phases.length].stages;

/**
 * The rates, and what is wrong with each input that cannot be used, by its key.
 * @param {LiveModel} model
 */
export function numbersOf(model) {
  /** @type {Map<string, string>} */
  const faults = new Map();
  /** @type {Map<string, number>} */
  const parameters = new Map();
  /** @param {string} key @param {string} text @param {boolean} isRate */
  const read = (key, text, isRate) => {
    try {
      const value = evaluate(text, isRate ? parameters : new Map());
      if (isRate && value < 0) throw new Error("A rate cannot be negative.");
      return value;
    } catch (error) {
      faults.set(key, /** @type {Error} */ (error).message);
      return 0;
    }
  };
  model.parameters.forEach(([name, text], index) => parameters.set(name, read(`parameter-${index}`, text, false)));
  const phases = model.phases.map((phase, h) =>
    phase.cells.map((row, i) => row.map((cell, j) => read(`rate-${h}-${i}-${j}`, cell.text, true))),
  );
  return { phases, parameters, faults };
}

/**
 * Each kind's share of a cell. One with no rate keeps the kind that it last had.
 * @param {Cell} cell @param {Map<string, number>} parameters
 */
export function kindShares(cell, parameters) {
  const present = cell.parts.map((text) => Number(text !== "0"));
  if (sum(present) < 2) return sum(present) ? present : [1, 0, 0];
  try {
    const values = cell.parts.map((text) => evaluate(text, parameters));
    return sum(values) > 0 ? values.map((value) => value / sum(values)) : [1, 0, 0];
  } catch {
    return [1, 0, 0];
  }
}

/**
 * The parts of a cell, in proportion to those that it started with if its text has changed.
 * @param {Cell} cell @param {Map<string, number>} parameters
 */
function partsOf(cell, parameters) {
  const whole = evaluate(cell.text, parameters);
  const parts = cell.parts.map((text) => evaluate(text, parameters));
  if (cell.text === cell.parts.filter((text) => text !== "0").join(" + ") && sum(parts) === whole) return cell.parts;
  const text = tidied(cell.text);
  return kindShares(cell, parameters).map((share) => {
    if (share === 0 || share === 1) return share ? text : "0";
    return Number.isNaN(Number(text)) ? `${share} * (${text})` : String(share * whole);
  });
}

/** @param {LiveModel} model @param {string} name */
export function addStage(model, name) {
  if (!name) throw new Error("Type the new stage's name first.");
  if (model.phases.some((phase) => phase.stages.includes(name))) throw new Error(`There is already a stage ${name}.`);
  if (model.phases.some((phase) => phase.stages.length >= MOST_STAGES)) {
    throw new Error(`This page takes ${MOST_STAGES} stages. Save the model, and go on with lifecycle-graph analyse.`);
  }
  for (const phase of model.phases) {
    phase.stages.push(name);
    for (const row of phase.cells) row.push(emptyCell());
    phase.cells.push(phase.stages.map(emptyCell));
  }
}

/** @param {LiveModel} model @param {string} name */
export function removeStage(model, name) {
  if (model.phases.some((phase) => phase.stages.every((stage) => stage === name))) {
    throw new Error(`${name} is the only stage${model.periodic ? " of its phase" : ""}, so it must stay.`);
  }
  model.phases = model.phases.map((phase, h) => ({
    name: phase.name,
    stages: phase.stages.filter((stage) => stage !== name),
    cells: phase.cells
      .filter((_, i) => headsOf(model.phases, h)[i] !== name)
      .map((row) => row.filter((_, j) => phase.stages[j] !== name)),
  }));
}

/** @param {LiveModel} model */
export function modelFile(model) {
  const { parameters } = numbersOf(model);
  // JSON's escapes are TOML's too, but TOML also forbids DEL.
  /** @param {string} text */
  const quoted = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");
  /** @param {string} text */
  const entry = (text) => {
    const value = Number(tidied(text));
    return Number.isNaN(value) || /^0[xob]/i.test(text) ? quoted(tidied(text)) : value.toExponential();
  };
  /** @param {string} key @param {string[][]} rows */
  const matrix = (key, rows) => [`${key} = [`, ...rows.map((row) => `    [${row.map(entry).map(plainly).join(", ")}],`), "]"];
  const isDisease = model.symbol !== "λ";
  const stages = new Set(model.phases.flatMap((phase) => phase.stages));
  const dormant = (model.dormant ?? []).filter((stage) => stages.has(stage));
  const patches = model.patches ?? [];
  const lines = [
    `version = ${dormant.length || patches.length ? 3 : model.step || isDisease ? 2 : 1}`,
    `title = ${quoted(model.title)}`,
    ...(model.source ? [`source = ${quoted(`Changed from: ${model.source}`)}`] : []),
    `kind = "${model.periodic ? "periodic" : "constant"}"`,
    ...(model.step ? [`step = ${quoted(model.step)}`] : []),
    ...(isDisease ? ["next_generation = true"] : []),
    ...(dormant.length ? [`dormant = [${dormant.map(quoted).join(", ")}]`] : []),
    ...(patches.length ? ["", "[patches]"] : []),
    ...patches.map(([name, own]) => `${quoted(name)} = [${own.map(quoted).join(", ")}]`),
    ...(parameters.size ? ["", "[parameters]"] : []),
    ...[...parameters].map(([name, value]) => `${quoted(name)} = ${plainly(value.toExponential())}`),
  ];
  for (const phase of model.phases) {
    const parts = phase.cells.map((row) => row.map((cell) => (model.split ? partsOf(cell, parameters) : [cell.text])));
    lines.push("", "[[matrices]]", ...(model.periodic ? [`name = ${quoted(phase.name)}`] : []));
    lines.push(`stages = [${phase.stages.map(quoted).join(", ")}]`);
    (model.split ? KINDS : ["rates"]).forEach((key, kind) => {
      const rows = parts.map((row) => row.map((texts) => texts[kind]));
      if (kind < 2 || rows.flat().some((text) => text !== "0")) lines.push(...matrix(key, rows));
    });
  }
  return lines.join("\n") + "\n";
}

/**
 * TOML's whole numbers end at 2^63, so a vast one keeps its exponent.
 * @param {string} text
 */
const plainly = (text) => (Math.abs(Number(text)) < 1e15 ? String(Number(text)) : text);
