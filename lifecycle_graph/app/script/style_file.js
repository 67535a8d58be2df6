// The figure's options, places and adjustments as a style file.

import { numbersOf } from "../../report/script/live_model.js";
import { nodeName } from "../../report/script/live_results.js";
import { quoted } from "../../report/script/model_file.js";
import { currentPhases, work } from "./work.js";

const NUMBERS = ["--font-size", "--cutoff", "--highlight"];
const ROW_BELOW = 25;

/** @param {number[]} arc its phase, tail and head */
export function arcKey([h, j, i]) {
  const phases = currentPhases();
  return `${nodeName(phases, [h, j])} > ${nodeName(phases, [(h + 1) % phases.length, i])}`;
}

/** @param {string} flag @param {string[]} values */
function optionLine(flag, values) {
  if (!values.length) return flag === "--no-legend" ? "legend = false" : `${flag.slice(2)} = true`;
  const isNumber = NUMBERS.includes(flag) && Number.isFinite(Number(values.join(" ")));
  const text = flag === "--highlight" ? `[${values.map(quoted).join(", ")}]` : quoted(values[0].replace(/^''$/, ""));
  return `${flag.slice(2)} = ${isNumber ? Number(values[0]) : text}`;
}

/** A stage that has no place yet goes in a row below the others. @param {Style["at"]} at */
function placeLines(at) {
  const phases = currentPhases();
  const names = phases.flatMap((phase, h) => phase.stages.map((_, j) => nodeName(phases, [h, j])));
  const places = new Map(Object.entries(at));
  if (!names.some((name) => places.has(name))) return [];
  const [unplaced, lowest] = [names.filter((name) => !places.has(name)), Math.max(...[...places.values()].map(([, y]) => y))];
  unplaced.forEach((name, index) => places.set(name, [ROW_BELOW * (index + 1), lowest + ROW_BELOW]));
  return ["", "[at]", ...names.map((name) => `${quoted(name)} = "${places.get(name)?.map((side) => `${side.toFixed(1)}mm`)}"`)];
}

/** What names a stage or arc that the model has lost is left out, and comes back with it. */
export function styleFile() {
  const { style: { options, at, arcs }, edited } = work();
  const present = edited && numbersOf(edited).phases.flatMap((matrix, h) => matrix.flatMap((row, i) => row.flatMap((rate, j) => (rate ? [arcKey([h, j, i])] : []))));
  const adjusted = Object.entries(arcs).filter(([name]) => present?.includes(name) ?? true).flatMap(([name, values]) => [
    "", `[arcs.${quoted(name)}]`, ...Object.entries(values).map(([key, value]) => `${key} = ${JSON.stringify(value)}`),
  ]);
  return [...Object.entries(options).map(([flag, values]) => optionLine(flag, values)), ...placeLines(at), ...adjusted, ""].join("\n");
}
