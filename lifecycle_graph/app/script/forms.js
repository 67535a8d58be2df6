// Forms that are made from the command's own options.

import { make } from "../../report/script/dom.js";

/** @type {Described} */
export const described = { examples: [], groups: {} };

/** @param {string[]} flags */
export const optionsNamed = (flags) => flags.flatMap((flag) => Object.values(described.groups).flat().find((option) => option.flag === flag) ?? []);

/** @param {Choices} choices @param {string} flag @param {string[] | null} values null to leave it out */
export const withChoice = (choices, flag, values) => Object.fromEntries(Object.entries({ ...choices, [flag]: values }).flatMap(([key, own]) => (own ? [[key, own]] : [])));

/** @param {string[]} values */
export const optionList = (values) => values.map((value) => make("option", { value }, value));

/** @param {string[]} messages */
export const messageLines = (messages) => messages.filter((text) => !text.startsWith("Wrote ")).map((text) =>
  make("p", { className: text.startsWith("Note") ? "aside" : "fault" }, text.replace(/\s*Try:\s+lifecycle-graph .*/, "")));

let fieldsMade = 0;

/**
 * `fill` shows some choices in the fields, and offers the names of files where they are wanted.
 * @param {FormOption[]} options @param {(flag: string, values: string[] | null) => void} chosen
 */
export function formOf(options, chosen) {
  const fields = options.map(({ flag, help, takes, choices, repeats }) => {
    const isList = choices.length > 0 || takes === "FILE";
    const input = /** @type {HTMLInputElement} */ (make(isList ? "select" : repeats ? "textarea" : "input"));
    input.id = `option-${(fieldsMade += 1)}`;
    if (!takes) input.type = "checkbox";
    if (!isList && repeats) input.placeholder = "one on each line";
    if (takes.startsWith("COLUMN")) input.setAttribute("list", "columns");
    input.onchange = () => {
      const values = input.value.split("\n").map((line) => line.trim()).filter(Boolean);
      chosen(flag, takes ? (values.length ? values : null) : input.checked ? [] : null);
    };
    const name = flag[2].toUpperCase() + flag.slice(3).replaceAll("-", " ");
    const row = make("div", { className: "option" }, make("label", { htmlFor: input.id }, name), input, make("small", {}, help));
    /** @param {Choices} values @param {string[]} files */
    const fill = (values, files) => {
      if (isList) input.replaceChildren(...optionList(["", ...(choices.length ? choices : files)]));
      if (!takes) input.checked = flag in values;
      else if (isList || input !== document.activeElement) input.value = values[flag]?.join("\n") ?? "";
    };
    return { row, fill };
  });
  /** @param {Choices} values @param {string[]} files */
  const fill = (values, files = []) => fields.forEach((one) => one.fill(values, files));
  return { element: make("div", {}, ...fields.map((one) => one.row)), fill };
}
