// What the user has done, and the command line that it stands for.

import { undoable } from "../../report/script/keeping.js";
import { numbersOf } from "../../report/script/live_model.js";
import { modelFile } from "../../report/script/model_file.js";
import { AS_OBSERVED } from "../../report/script/random_years.js";
import { encoded } from "./library.js";

/** @type {Work} */
export const NOTHING = {
  files: {}, choices: {}, edited: null, varied: { ...AS_OBSERVED, text: "" }, pathways: {}, jobs: {},
  reading: { matrices: [], columns: [], messages: [], suggestion: [], model: null },
  style: { options: {}, at: {}, arcs: {} },
};
const FILE_FLAGS = ["--survival", "--fecundity", "--clonal", "--environment", "--movement"];

/** @type {ReturnType<typeof undoable<Work>>} */
let timeline;
/** @type {(() => void)[]} */
const refreshers = [];
let attempt = 0;

export const work = () => timeline.now();
/** @param {Partial<Work>} changes */
export const alter = (changes, step = "") => timeline.set({ ...work(), ...changes }, step);
const refresh = () => refreshers.forEach((refresher) => refresher());

/** After work was cancelled, or the server had stopped. */
export function tryAgain() {
  attempt += 1;
  refresh();
}

/**
 * Shows something again whenever one of its inputs is another, and it is wanted.
 * @param {() => unknown[]} inputs @param {() => unknown} show
 */
export function whenChanged(inputs, show, isWanted = () => true) {
  /** @type {unknown[]} */
  let last = [];
  refreshers.push(() => {
    const now = [attempt, ...inputs()];
    if (!isWanted() || now.every((input, index) => input === last[index])) return;
    last = now;
    show();
  });
}

/** IndexedDB, since a database of models is too large for the simpler stores. @returns {Promise<IDBDatabase | null>} */
const openedStore = () => new Promise((resolve) => {
  const request = indexedDB.open("lifecycle-graph");
  request.onupgradeneeded = () => request.result.createObjectStore("work");
  [request.onsuccess, request.onerror] = [() => resolve(request.result), () => resolve(null)];
});

/**
 * Starts from this tab's own work, or else from the last that any tab did, if that is wanted.
 * @param {boolean} resumes
 */
export async function startWork(resumes) {
  const store = await openedStore();
  const table = () => store?.transaction("work", "readwrite").objectStore("work");
  const own = sessionStorage.getItem(location.search);
  const tab = own ?? String(Date.now());
  sessionStorage.setItem(location.search, tab);
  /** @param {string} key @returns {Promise<any>} */
  const stored = (key) => new Promise((resolve) => {
    const request = table()?.get(key);
    if (request) [request.onsuccess, request.onerror] = [() => resolve(request.result), () => resolve(null)];
    else resolve(null);
  });
  const from = own ?? (resumes ? await stored("last") : null);
  const [earlier, files] = from ? [await stored(from), await stored(`${from} files`)] : [];
  // Work that is a month old is forgotten.
  table()?.delete(IDBKeyRange.upperBound(String(Date.now() - 30 * 864e5)));
  /** @type {Work["files"] | null} */
  let keptFiles = null;
  timeline = undoable(earlier && files ? { ...earlier, files } : NOTHING, (state) => {
    const all = table();
    if (state.files !== keptFiles) all?.put((keptFiles = state.files), `${tab} files`);
    all?.put({ ...state, files: {} }, tab);
    if (state !== NOTHING) all?.put(tab, "last");
    all?.transaction.commit();
    refresh();
  });
  document.addEventListener("tab", refresh);
  return timeline;
}

/** @param {Choices} choices */
export const flagsOf = (choices) => Object.entries(choices).flatMap(([flag, values]) => (values.length ? values.flatMap((value) => [flag, value]) : [flag]));

/** The files as they were opened. @param {Pick<Work, "files" | "choices">} from @returns {Question} */
export function asOpened({ files, choices }) {
  const forOptions = FILE_FLAGS.flatMap((flag) => choices[flag] ?? []);
  return { files, arguments: [...Object.keys(files).filter((name) => !forOptions.includes(name)), ...flagsOf(choices)] };
}

export const isChanged = () => Boolean(work().edited || work().varied.text);
export const stem = () => (Object.keys(work().files)[0] ?? "model").replace(/^example:|^\.\/|\.[^.]*$/g, "").replace(/^-/, "_");
export const modelName = () => `${stem()}${isChanged() && Object.keys(work().files).length ? "-changed" : ""}.toml`;
export const currentPhases = () => (work().edited ?? work().reading.model)?.phases ?? [];

/** The current model's file; "" while it has a faulty cell, or the files need a choice. */
export function modelText() {
  const { edited, varied, reading } = work();
  if (edited) return numbersOf(edited).faults.size ? "" : modelFile(edited);
  return varied.text || (reading.model?.text ?? "");
}

/**
 * The files are read once, and the model file stands for them after that.
 * @param {string} command @param {string[]} flags @param {Record<string, string>} files
 * @returns {Question}
 */
export const about = (command, flags = [], files = {}) => ({
  arguments: [command, modelName(), ...flags],
  files: { ...files, [modelName()]: encoded(modelText()) },
});

/** @param {string[]} words */
export const commandLine = (words) => ["lifecycle-graph", ...words].map((word) => (/^[\w.,:=/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
/** The command that gives the same, from the user's own files if it can. @param {string} command @param {string[]} flags */
export const sameAs = (command, flags) => commandLine([command, ...(isChanged() ? [modelName()] : asOpened(work()).arguments), ...flags]);
