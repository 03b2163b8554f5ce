"use strict";

const form = document.getElementById("filters");
const fields = form.elements;
const sections = ["failures", "requirements", "cases"].map((name) => ({
  name,
  items: [...document.querySelectorAll(`#${name} [data-verdict]`)],
}));
const groups = document.querySelectorAll(".group");
const texts = new Map();

function textOf(item) {
  if (!texts.has(item)) {
    texts.set(item, `${item.textContent} ${item.dataset.words ?? ""}`.toLowerCase());
  }
  return texts.get(item);
}

function filter() {
  const words = fields.search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const choices = ["standard", "level", "verdict"]
    .map((name) => [name, fields[name].value])
    .filter(([, value]) => value);
  const matches = (item) =>
    choices.every(([name, value]) => item.dataset[name].split(" ").includes(value)) &&
    words.every((word) => textOf(item).includes(word));

  const counts = sections.map(({ name, items }) => {
    for (const item of items) item.toggleAttribute("hidden", !matches(item));
    return `${items.filter((item) => !item.hidden).length} of ${items.length} ${name}`;
  });
  for (const group of groups) {
    group.toggleAttribute("hidden", !group.querySelector("[data-verdict]:not([hidden])"));
  }
  form.querySelector("output").value = counts.join(", ");
}

// A link to a failure opens it, even if a filter hides it.
function reveal(hash) {
  const failure = document.getElementById(hash.slice(1));
  if (!failure?.matches("details")) return;
  failure.hidden = failure.parentElement.hidden = false;
  failure.open = true;
  failure.querySelector("summary").focus();
}

form.addEventListener("input", filter);
form.addEventListener("reset", () => setTimeout(filter));
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== fields.search) {
    event.preventDefault();
    fields.search.focus();
  }
});
form.hidden = false;
filter();
reveal(location.hash);
