"use strict";

const form = document.getElementById("device");
const cases = [...document.querySelectorAll("article")];
const inputs = [...document.querySelectorAll("input")];
const storageKey = `ccproof ${location.pathname}`;

// What the tester saw, before the cases that it builds on are taken into account.
function answerTo(item) {
  const result = JSON.parse(item.dataset.result);
  const answer = item.querySelector(":checked")?.value;
  const note = item.querySelector(".remark").value.trim();
  const unsupported = (reason) => ({ ...result, verdict: "unsupported", reason });
  if (!answer) return unsupported("it was not answered");
  if (answer === "pass") return result;
  if (answer.startsWith("choice ")) return { ...result, choice: answer.slice("choice ".length) };
  if (answer === "unsupported") return unsupported(note || "the tester could not tell");
  if (answer === "fail" && item.dataset.feature && !form.elements.strict.checked) {
    const reason = `the decoder lacks the optional feature ${item.dataset.feature}`;
    return { ...unsupported(reason), lacks: true };
  }
  const reason = note || (answer === "fail" ? "the screen differs" : "it crashed or hung");
  return { ...result, verdict: answer, reason, rerun: `play ${item.dataset.stream}` };
}

// As in `ccproof run`, a case counts for nothing when one that it builds on has not held.
function verdictOn(item, answers) {
  const result = JSON.parse(item.dataset.result);
  const bases = item.dataset.needs.split(" ").map((id) => answers.get(id));
  const root = bases.find((base) => base?.lacks || base?.rerun);
  if (!root) return { ...answers.get(item.id), lacks: undefined };
  if (root.lacks) return { ...result, verdict: "unsupported", reason: root.reason };
  const blocker = { id: root.id, verdict: root.verdict, level: root.level };
  return { ...result, verdict: "blocked", reason: `it builds on ${root.id}`, blocked_by: blocker };
}

function save(event) {
  event.preventDefault();
  const results = JSON.parse(form.dataset.results);
  const answers = new Map(cases.map((item) => [item.id, answerTo(item)]));
  results.decoder.name = form.elements.device.value;
  results.decoder.version = form.elements.version.value || undefined;
  results.cases.unshift(...cases.map((item) => verdictOn(item, answers)));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(results, null, 2)]));
  link.download = "results.json";
  link.click();
}

const isTicked = (input) => input.type === "radio" || input.type === "checkbox";
const keyOf = (input) => (isTicked(input) ? `${input.name}=${input.value}` : input.name);
const stateOf = (input) => (isTicked(input) ? "checked" : "value");

// The browser keeps the answers between visits, if it is allowed to.
function remember() {
  const answered = document.querySelectorAll("article :checked").length;
  const status = form.querySelector("output");
  status.value = `${answered} of ${cases.length} answered`;
  const given = inputs.map((input) => [keyOf(input), input[stateOf(input)]]).filter(([, it]) => it);
  try {
    localStorage.setItem(storageKey, JSON.stringify(given));
  } catch {
    status.value += "; save before you close this page";
  }
}

function recall() {
  try {
    return new Map(JSON.parse(localStorage.getItem(storageKey)));
  } catch {
    return new Map();
  }
}

const earlier = recall();
for (const input of inputs) {
  if (earlier.has(keyOf(input))) input[stateOf(input)] = earlier.get(keyOf(input));
}
form.addEventListener("submit", save);
addEventListener("input", remember);
remember();
