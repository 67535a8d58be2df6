// The textbook diagram of a model that is being changed: a row of stages for each phase.

import { shape } from "./dom.js";
import { headsOf } from "./live_model.js";

const [LINE, LETTER, GAP, LEVEL] = [15, 7.4, 62, 26];
const LOOKS = [["#2b4c6f", "none"], ["#c75200", "7 4"], ["#00845f", "2 4"]];

/** @typedef {{ label: string, share: number, kind: number } | null} ArcLook */
/** @typedef {{ x: number, y: number, half: number, rise: number }} Box */

/** Between words, so never within a number. @param {string} name */
function linesOf(name) {
  /** @type {string[]} */
  const lines = [];
  for (const word of name.split(/\s+/)) {
    if (lines.length && `${lines[lines.length - 1]} ${word}`.length <= 11) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/**
 * @param {string[]} names @param {number} y @param {Element[]} drawn
 * @returns {Box[]}
 */
function stageRow(names, y, drawn) {
  let x = 8;
  const rise = 7 + (LINE * Math.max(...names.map((name) => linesOf(name).length))) / 2;
  return names.map((name) => {
    const lines = linesOf(name);
    const half = Math.max(25, 6 + (LETTER * Math.max(...lines.map((line) => line.length))) / 2);
    const box = { x: x + half, y, half, rise };
    x += 2 * half + GAP;
    const words = lines.map((line, row) => shape("text", { x: box.x, y: y + LINE * (row - (lines.length - 1) / 2) }, line));
    const outline = shape("rect", { x: box.x - half, y: y - rise, width: 2 * half, height: 2 * rise, rx: 9 });
    drawn.push(shape("g", { class: "stage" }, outline, ...words));
    return box;
  });
}

/**
 * A curve's four points, and where its label goes.
 * @param {Box} from @param {Box} to @param {number} span @param {number} level
 */
function curveOf(from, to, span, level) {
  if (from.y !== to.y) {
    const [start, end] = [[from.x + 3 * span, from.y + from.rise], [to.x - 5 * span, to.y - to.rise]];
    /** @param {number} t */
    const at = (t) => [start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])];
    return { points: [start, at(1 / 3), at(2 / 3), end], label: at(span ? 0.22 + 0.16 * (Math.abs(span) % 2) : 0.62) };
  }
  const { y, rise } = from;
  if (span === 0) {
    const points = [[from.x - 5, y + rise], [from.x - 24, y + rise + 34], [from.x + 24, y + rise + 34], [from.x + 5, y + rise]];
    return { points, label: [from.x, y + rise + 37] };
  }
  if (span === 1) {
    const [left, right] = [from.x + from.half, to.x - to.half];
    return { points: [[left, y], [left + 9, y], [right - 20, y], [right, y]], label: [(left + right) / 2, y - 14] };
  }
  const [side, height] = span < 0 ? [-1, 4 + LEVEL * level] : [1, 44 + LEVEL * level];
  /** Longer arches start nearer the middle. @param {Box} box */
  const inset = (box) => Math.sign(span) * Math.max(span < 0 ? 3 : 16, box.half - 2 - 4 * level);
  const [start, end, edge] = [from.x + inset(from), to.x - inset(to), y + side * rise];
  const [top, lean] = [edge + (side * height * 4) / 3, (end - start) / 9];
  return { points: [[start, edge], [start + lean, top], [end - lean, top], [end, edge]], label: [(start + end) / 2, edge + side * height] };
}

/** @param {number[][]} points @param {NonNullable<ArcLook>} look */
function arrowOf(points, look) {
  const [colour, dashes] = [look.share ? LOOKS[look.kind][0] : "#b4bcc4", LOOKS[look.kind][1]];
  const [width, [x, y], [fromX, fromY]] = [1.1 + 4.4 * look.share, points[3], points[2]];
  const length = (7 + 1.2 * width) / Math.hypot(x - fromX, y - fromY);
  const [dx, dy] = [(x - fromX) * length, (y - fromY) * length];
  const d = `M${points[0]} C${points[1]} ${points[2]} ${x - 0.8 * dx},${y - 0.8 * dy}`;
  const head = `${x},${y} ${x - dx + 0.42 * dy},${y - dy - 0.42 * dx} ${x - dx - 0.42 * dy},${y - dy + 0.42 * dx}`;
  const line = shape("path", { d, fill: "none", stroke: colour, "stroke-width": width, "stroke-dasharray": dashes });
  return shape("g", { class: "arc" }, line, shape("polygon", { points: head, fill: colour }));
}

/**
 * A phase whose stages change is drawn from one row to another.
 * @param {{ name: string, stages: string[] }[]} phases @param {number} index
 * @param {ArcLook[][]} looks with a row for each head
 */
export function phaseDiagram(phases, index, looks) {
  const [tails, heads] = [phases[index].stages, headsOf(phases, index)];
  const [lines, labels] = [shape("g", {}), shape("g", {})];
  /** @type {Element[]} */
  const boxes = [];
  const from = stageRow(tails, 0, boxes);
  const isRow = tails.length === heads.length && tails.every((name, j) => name === heads[j]);
  const to = isRow ? from : stageRow(heads, 150, boxes);
  const arcs = looks.flatMap((row, i) => row.flatMap((look, j) => (look ? [{ look, i, j, span: i - j }] : [])));
  const spans = [...new Set(arcs.map((arc) => arc.span))];
  let [top, bottom] = [-from[0].rise - 6, to[0].y + to[0].rise + 6];
  for (const { look, i, j, span } of arcs) {
    const level = spans.filter((other) => (span < 0 ? other < 0 && other >= span : other > 1 && other <= span)).length;
    const { points, label: [x, y] } = curveOf(from[j], to[i], span, level);
    lines.append(arrowOf(points, look));
    const half = 1.5 + (LETTER * 1.1 * look.label.length) / 2;
    labels.append(shape("rect", { x: x - half, y: y - 7, width: 2 * half, height: 14, class: "backing" }), shape("text", { x, y }, look.label));
    [top, bottom] = [Math.min(top, y - 11), Math.max(bottom, y + 11)];
  }
  const width = Math.max(...[...from, ...to].map((box) => box.x + box.half)) + 8;
  const size = { width, height: bottom - top, viewBox: `0 ${top} ${width} ${bottom - top}` };
  return shape("svg", { ...size, style: `width: clamp(${0.93 * width}px, 100%, ${1.3 * width}px); height: auto`, role: "img", "aria-label": `Life cycle ${phases[index].name}` }, lines, ...boxes, labels);
}
