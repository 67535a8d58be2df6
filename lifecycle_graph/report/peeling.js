
// The peeling exercise. It uses the helpers of page.js.

const MOST_CHOICES = 60;
const MOST_STEPS_SEARCHED = 20000;
const DUST = 1e-9;
const peeled = [];
const finishedTries = [];

function arcsLeft() {
  const left = data.arcs.map((arc) => arc.elasticity);
  for (const { arcs, value } of peeled) for (const arc of arcs) left[arc] -= value;
  return left.map((value, arc) => (value > DUST * data.arcs[arc].elasticity ? value : 0));
}

// Loops of the arcs that are left, each from its lowest stage, shortest first.
function loopsLeft(left) {
  const leaving = data.stages.map(() => []);
  data.arcs.forEach((arc, index) => { if (left[index]) leaving[arc.tail].push(index); });
  const found = new Map();
  const queue = leaving.flatMap((arcs) => arcs.map((arc) => [arc]));
  for (let next = 0; next < Math.min(queue.length, MOST_STEPS_SEARCHED) && found.size < MOST_CHOICES; next++) {
    const path = queue[next];
    const root = data.arcs[path[0]].tail;
    const head = data.arcs[path.at(-1)].head;
    if (head === root) found.set(String(path), path);
    else if (head > root && path.every((arc) => data.arcs[arc].tail !== head)) {
      for (const arc of leaving[head]) queue.push([...path, arc]);
    }
  }
  // The search can run out among long loops; in a balanced flow, any walk closes one.
  for (let start = 0; start < leaving.length && !found.size; start++) {
    const walk = [];
    for (let arc = leaving[start][0]; arc !== undefined && !found.size; arc = leaving[data.arcs[arc].head][0]) {
      walk.push(arc);
      const back = walk.findIndex((own) => data.arcs[own].tail === data.arcs[arc].head);
      if (back < 0) continue;
      const loop = walk.slice(back);
      const lowest = loop.indexOf(Math.min(...loop));
      found.set("walk", [...loop.slice(lowest), ...loop.slice(0, lowest)]);
    }
  }
  return [...found.values()].map((arcs) => {
    const value = Math.min(...arcs.map((arc) => left[arc]));
    const listed = data.loops.find((loop) => String(loop.arcs) === String(arcs));
    const stages = [...arcs, arcs[0]].map((arc) => data.stages[data.arcs[arc].tail].name);
    const name = listed?.short ?? stages.join(" → ");
    return { arcs, value, name, listed, before: arcs.map((arc) => left[arc]), share: (value * arcs.length) / data.period };
  });
}

function drawWhatIsLeft(left) {
  data.arcs.forEach((arc, index) => {
    for (const group of byId("exercise").getElementsByClassName(arc.id)) {
      group.style.display = left[index] ? "" : "none";
      for (const text of group.querySelectorAll("text")) text.textContent = percent(left[index]);
      for (const path of group.matches(".arc") ? group.querySelectorAll("path") : []) {
        path.dataset.full ??= path.getAttribute("stroke-width") ?? 1;
        path.setAttribute("stroke-width", Math.max(0.8, (path.dataset.full * left[index]) / arc.elasticity));
      }
    }
  });
}

function showTries() {
  const tries = [...finishedTries, peeled];
  const loops = new Map(tries.flat().map((loop) => [String(loop.arcs), loop]));
  const shareIn = (own, key) => own.find((loop) => String(loop.arcs) === key)?.share;
  const cell = (tag, text, first) => make(tag, { className: first ? "words" : "" }, text);
  const method = data.method[0].toUpperCase() + data.method.slice(1);
  const titles = ["Loop", ...finishedTries.map((_, index) => `Try ${index + 1}`), "This try", method];
  const rows = [...loops].map(([key, loop]) => [
    loop.name,
    ...finishedTries.map((own) => percent(shareIn(own, key) ?? 0)),
    shareIn(peeled, key) ? percent(shareIn(peeled, key)) : "–",
    loop.listed ? percent(loop.listed.share) : "–",
  ]);
  byId("tries").hidden = !rows.length;
  byId("tries").replaceChildren(
    make("tr", {}, ...titles.map((title, index) => cell("th", title, !index))),
    ...rows.map((row) => make("tr", {}, ...row.map((text, index) => cell("td", text, !index)))),
  );
}

function conclusion(left) {
  const leftover = sum(left) / data.period;
  const end = leftover > 1e-6 ? `No loop is left; ${percent(leftover)} does not balance.` : "Nothing is left.";
  const gap = (a, b) => Math.max(...a.map((loop) => Math.abs(loop.share - (b.find((own) => String(own.arcs) === String(loop.arcs))?.share ?? 0))));
  const widest = Math.max(0, ...finishedTries.map((own) => Math.max(gap(own, peeled), gap(peeled, own))));
  if (widest > 1e-9) {
    return `${end} The order matters: between your tries, a loop's share moved by ${number(100 * widest, 2)} percentage points.`;
  }
  if (data.unique) return `${end} These arcs have only one split, so every order gives these shares.`;
  return `${end} Start again, and take loops that share an arc in another order: do the shares stay the same?`;
}

function showPeeling() {
  const left = arcsLeft();
  const choices = loopsLeft(left);
  const last = peeled.at(-1);
  const done = sum(peeled.map((loop) => loop.share));
  const sentences = [];
  if (last) {
    const smallest = last.arcs.length > 1 ? `The smallest of ${last.before.map(percent).join(", ")} is` : "Its one arc had";
    sentences.push(`${last.name}: ${smallest} ${percent(last.value)}, so the loop takes ${percent(last.value)} × ${last.arcs.length / data.period} = ${percent(last.share)}.`);
  }
  if (!choices.length) sentences.push(conclusion(left));
  else sentences.push(`${percent(sum(left) / data.period)} is left.${choices.length < MOST_CHOICES ? "" : ` These are the ${MOST_CHOICES} shortest loops.`}`);
  byId("working").textContent = sentences.join(" ");
  byId("peeled").value = done;
  byId("undo").disabled = byId("restart").disabled = !last;
  byId("choices").replaceChildren(...choices.map((loop) => {
    const button = make("button", { type: "button" }, make("span", {}, loop.name), make("span", {}, `takes ${percent(loop.share)}`));
    button.onmouseenter = button.onfocus = () => light(byId("exercise"), loop.arcs);
    button.onmouseleave = button.onblur = () => light(byId("exercise"), null);
    button.onclick = () => step(() => peeled.push(loop));
    return make("li", {}, button);
  }));
  drawWhatIsLeft(left);
  light(byId("exercise"), null);
  showTries();
}

function step(action) {
  action();
  showPeeling();
  byId("working").focus({ preventScroll: true });
}

if (byId("exercise").querySelector("svg")) {
  byId("undo").onclick = () => step(() => peeled.pop());
  byId("restart").onclick = () => step(() => {
    if (!loopsLeft(arcsLeft()).length) finishedTries.push([...peeled]);
    peeled.length = 0;
  });
  showPeeling();
} else {
  byId("peeling").replaceChildren(make("p", {}, "This life cycle has too many arcs to peel by hand."));
}
