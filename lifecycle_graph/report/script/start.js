// Sets up every tab.

import { byId, data, make } from "./dom.js";
import { setUpEditor } from "./editor.js";
import { setUpLoops, setUpTabs } from "./page.js";
import { setUpPeeling } from "./peeling.js";
import { setUpRandomYears } from "./random_years.js";
import { explainTerms } from "./terms.js";

function setUpChanges() {
  const { live } = data;
  if (typeof live === "string") return byId("live").replaceChildren(make("p", {}, live));
  for (const part of byId("live").querySelectorAll("years" in live ? ".for-rates" : ".for-years")) part.remove();
  return "years" in live ? setUpRandomYears(live) : setUpEditor(live);
}

setUpTabs();
setUpLoops();
setUpPeeling();
setUpChanges();
for (const part of document.querySelectorAll("header, [role=tabpanel]")) explainTerms(part);
