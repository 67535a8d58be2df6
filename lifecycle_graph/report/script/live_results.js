// What follows from the changed model, beside the starting values.

import { byId, field, make, number, percent, rateText, tableOf } from "./dom.js";
import { phaseDiagram } from "./live_diagram.js";
import { headsOf } from "./live_model.js";
import { MOST_LOOPS, canonicalLoops, sum, transposed } from "./maths.js";
import { explainTerms } from "./terms.js";

const LOOPS_SHOWN = 12;
const OBSTACLES = {
  "no loops": "The life cycle never closes, so the population dies out and there are no elasticities.",
  tied: "Separate parts of the life cycle grow equally fast, so there are no elasticities. Change a rate in one of them.",
  "out of range": "These rates are too far apart in size to work with here.",
};

/**
 * @typedef {object} Outcome
 * @property {{ name: string, stages: string[] }[]} phases
 * @property {Matrix[]} rates
 * @property {Solution & { error?: number }} solution
 * @property {Map<string, LiveLoop> | null} loops by a key of their names; null if there are too many
 */

/**
 * @param {Outcome["phases"]} phases @param {Matrix[]} rates @param {Outcome["solution"]} solution
 * @returns {Outcome}
 */
export function outcomeOf(phases, rates, solution) {
  const loops = solution.status === "ok" ? canonicalLoops(solution.elasticity) : [];
  /** From the first name in the alphabet, so that the order of the stages does not matter. @param {LiveLoop} loop */
  const key = (loop) => {
    const names = loop.path.map((node) => nodeName(phases, node));
    const first = names.indexOf([...names].sort()[0]);
    return JSON.stringify([...names.slice(first), ...names.slice(0, first)]);
  };
  return { phases, rates, solution, loops: loops && new Map(loops.map((loop) => [key(loop), loop])) };
}

/** @param {Outcome["phases"]} phases @param {number[]} node */
const nodeName = (phases, [phase, stage]) => (phases.length > 1 ? `${phases[phase].name}:` : "") + phases[phase].stages[stage];
/** @param {number} share */
const briefly = (share) => (share > 0 && share < 0.001 ? "<0.1%" : share ? `${(100 * share).toFixed(1)}%` : "0");

/** @param {Outcome} now @param {Outcome} start */
function loopTable(now, start) {
  if (!now.loops) {
    return [make("p", {}, `There are over ${MOST_LOOPS.toLocaleString("en")} loops, too many for this page. Use lifecycle-graph analyse on the saved model.`)];
  }
  /** @param {Outcome} outcome @param {LiveLoop} loop */
  const name = (outcome, loop) => [...loop.path, loop.path[0]].map((node) => nodeName(outcome.phases, node)).join(" → ");
  const shown = [...now.loops].slice(0, LOOPS_SHOWN);
  const before = (/** @type {string} */ key) => (start.loops ? percent(start.loops.get(key)?.share ?? 0) : "–");
  const rows = shown.map(([key, loop]) => [name(now, loop), percent(loop.share), before(key)]);
  for (const [key, loop] of [...(start.loops ?? [])].slice(0, 5)) {
    if (!shown.some(([other]) => other === key)) {
      rows.push([name(start, loop), percent(now.loops.get(key)?.share ?? 0), before(key)]);
      shown.push([key, now.loops.get(key) ?? { ...loop, share: 0 }]);
    }
  }
  const others = now.loops.size - shown.filter(([key]) => now.loops?.has(key)).length;
  const rest = Math.max(0, 1 - sum(shown.map(([, loop]) => loop.share)));
  const note = others ? [make("p", {}, `${others} smaller ${others > 1 ? "loops hold" : "loop holds"} ${percent(rest)}.`)] : [];
  return [tableOf(["Loop", "Loop elasticity now", "At the start"], rows), ...note];
}

/** @param {Outcome} now @param {Outcome} start */
function elasticityTables(now, start) {
  return now.solution.elasticity.map((matrix, h) => {
    const [tails, heads] = [now.phases[h].stages, headsOf(now.phases, h)];
    const rows = matrix.map((row, i) => [heads[i], ...row.map((share, j) => {
      const was = start.solution.elasticity[h][headsOf(start.phases, h).indexOf(heads[i])]?.[start.phases[h].stages.indexOf(tails[j])] ?? 0;
      const changed = briefly(was) !== briefly(share);
      return make("span", {}, share || was ? briefly(share) : "·", ...(changed ? [make("small", {}, `was ${briefly(was)}`)] : []));
    })]);
    return tableOf([`${now.phases[h].name} to \\ from`.trim(), ...tails], rows);
  });
}

/** @param {Outcome} now @param {Outcome} start */
function balanceTable(now, start) {
  const { elasticity } = now.solution;
  const rows = elasticity.flatMap((matrix, h) => transposed(matrix).map((column, stage) => {
    const arriving = elasticity[(h + elasticity.length - 1) % elasticity.length][stage];
    const was = transposed(start.solution.elasticity[h])[start.phases[h].stages.indexOf(now.phases[h].stages[stage])];
    return [nodeName(now.phases, [h, stage]), briefly(sum(arriving)), briefly(sum(column)), was ? briefly(sum(was)) : "–"];
  }));
  return tableOf(["Stage", "In", "Out", "At the start"], rows);
}

/**
 * @param {Outcome} now @param {Outcome} start @param {string} symbol
 * @param {(phase: number, row: number, column: number) => number} kindOf
 */
export function showOutcome(now, start, symbol, kindOf) {
  const { status, growthRate, elasticity, error } = now.solution;
  const spread = error && error > 1e-9 ? ` ± ${number(growthRate * error, 2)}` : "";
  byId("live-growth-rate").textContent = Number.isNaN(growthRate) ? "" : `${symbol} = ${rateText(growthRate)}${spread}`;
  byId("live-start").textContent = `At the start: ${rateText(start.solution.growthRate)}`;
  byId("live-obstacle").textContent = status === "ok" ? "" : OBSTACLES[status];
  const largest = Math.max(...elasticity.flat(2));
  const byRate = field("live-rates").checked || status !== "ok";
  byId("live-diagram").replaceChildren(...now.rates.flatMap((matrix, h) => {
    const looks = matrix.map((row, i) => row.map((rate, j) => {
      const share = elasticity[h][i][j];
      return rate > 0 ? { label: byRate ? number(rate) : briefly(share), share: largest ? share / largest : 0.1, kind: kindOf(h, i, j) } : null;
    }));
    return [...(now.phases.length > 1 ? [make("h3", {}, now.phases[h].name)] : []), phaseDiagram(now.phases, h, looks)];
  }));
  const solved = status === "ok";
  byId("live-loops").replaceChildren(...(solved ? loopTable(now, start) : [OBSTACLES[status]]));
  byId("live-elasticities").replaceChildren(...(solved ? elasticityTables(now, start) : []));
  byId("live-balance").replaceChildren(...(solved ? [balanceTable(now, start)] : []));
  explainTerms(byId("live-loops"));
}
