// Questions to the library, with their progress and a way to cancel them.

import { button, make } from "../../report/script/dom.js";

const [PATIENCE, WORTH_FINISHING] = [500, 1000];
const STOPPED = "Error: The app has stopped. Your work is kept, and “Save model” still works. Run lifecycle-graph app again to go on.";

/** @type {Set<AbortController>} */
const pending = new Set();
const [task, bar] = [make("span"), make("progress", { ariaLabel: "Progress" })];
export const busy = make("div", { id: "busy", className: "controls", hidden: true }, task, bar, button("Cancel", () => pending.forEach((one) => one.abort())));

/** @param {string} text */
export const encoded = (text) => btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));
/** @param {string} content */
export const decoded = (content) => Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
/** @param {string} message @returns {Answer} */
const failure = (message) => ({ status: -1, output: "", messages: [message], files: {} });
/** @param {Answer} answer */
export const errorOf = (answer) => (answer.messages.at(-1) ?? "").replace(/^Error: /, "");

/** Lines of progress come first. @param {ReadableStream<Uint8Array>} body @returns {Promise<Answer>} */
async function answerIn(body) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    for (let line; (line = /^\{"progress".*\n/.exec(text)?.[0]); text = text.slice(line.length)) {
      const [name, done, total] = JSON.parse(line).progress;
      task.textContent = name;
      if (total) bar.value = done / total;
    }
  }
  return JSON.parse(text);
}

/** It never throws. @param {Question} question @returns {Promise<Answer>} */
export async function ask(question, control = new AbortController()) {
  pending.add(control);
  const timer = setTimeout(() => { busy.hidden = false; }, PATIENCE);
  try {
    const response = await fetch(location.search, { method: "POST", body: JSON.stringify(question), signal: control.signal });
    return response.ok && response.body ? await answerIn(response.body) : failure(`Error: ${await response.text()}`);
  } catch {
    return failure(control.signal.aborted ? "Error: Cancelled." : STOPPED);
  } finally {
    clearTimeout(timer);
    pending.delete(control);
    if (!pending.size) {
      [busy.hidden, task.textContent] = [true, "Working"];
      bar.removeAttribute("value");
    }
  }
}

/** Asks one question at a time. An answer is null if another has been asked since, or none is. */
export function lane() {
  let turn = 0;
  /** @type {{ control: AbortController, answer: Promise<Answer> } | null} */
  let running = null;
  return async (/** @type {Question | null} */ question, delay = 0) => {
    const mine = ++turn;
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    if (running) {
      // Cancelling costs a new process, so short work is left to finish.
      const { control, answer } = running;
      const timer = setTimeout(() => control.abort(), WORTH_FINISHING);
      await answer;
      clearTimeout(timer);
    }
    if (mine !== turn || !question) return null;
    const control = new AbortController();
    const answer = await (running = { control, answer: ask(question, control) }).answer;
    return mine === turn ? answer : null;
  };
}
