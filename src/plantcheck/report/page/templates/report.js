// The list and the sheets. Users' text enters the page only as text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const { statuses, signs, kinds, phrases } = JSON.parse(byId("words").textContent);
const PAGE = 25;
const INFINITE = 1e300;
const SEVERITY = ["fail", "review", "invalid", "pass"];
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
// Full-width letters and digits find their plain forms.
const folded = (text) => text.normalize("NFKC").toLowerCase();

const components = JSON.parse(byId("records").textContent).map((record) => {
  const [status, kind, tag, utilization, check, area, line, engineer, notes, isNew, waived, sheet] =
    Object.values(record);
  const text = folded([tag, kinds[kind], check, area, line, engineer, notes].join("\n"));
  return { status, kind, tag, utilization, governing_check: check, area, line, engineer, notes, isNew, waived, sheet, text };
});

const form = byId("filters");
const filters = form.elements;
const GROUPS = {
  "": () => true,
  flagged: (c) => c.status !== "pass",
  open: (c) => (c.status === "fail" || c.status === "review") && !c.waived,
  new: (c) => c.isNew,
  waived: (c) => c.waived,
};
let order = null;
let limit = PAGE;

// An option's value starts with "=", so that a blank area is not taken for "all".
function offer(name, value) {
  return filters[name].appendChild(new Option(value || phrases[`no_${name}`], `=${value}`));
}

function matching() {
  const status = filters.status.value;
  const inGroup = GROUPS[status] ?? ((c) => c.status === status);
  const terms = folded(filters.text.value).split(/\s+/);
  const chosen = (c, name) => !filters[name].value || filters[name].value === `=${c[name] ?? ""}`;
  return components.filter(
    (c) =>
      inGroup(c) &&
      (!filters.kind.value || c.kind === filters.kind.value) &&
      chosen(c, "area") &&
      chosen(c, "engineer") &&
      terms.every((term) => c.text.includes(term)),
  );
}

function ascending(name, a, b) {
  if (name === "status") return SEVERITY.indexOf(a) - SEVERITY.indexOf(b);
  if (name === "kind") return collator.compare(kinds[a], kinds[b]);
  return name === "utilization" ? a - b : collator.compare(a, b);
}

function compare(a, b) {
  if (!order) {
    const rank = (c) => (c.status === "pass" ? 4 : c.waived ? 3 : c.isNew ? 0 : c.status === "invalid" ? 2 : 1);
    return rank(a) - rank(b) || b.utilization - a.utilization;
  }
  const [x, y] = [a[order.name], b[order.name]];
  return x === null || y === null ? (x === null) - (y === null) : order.sign * ascending(order.name, x, y);
}

function element(name, className, ...content) {
  const node = document.createElement(name);
  node.className = className;
  node.append(...content.filter((part) => part !== null));
  return node;
}

function line(c) {
  const badges = [element("span", `badge is-${c.status}`, `${signs[c.status]} ${statuses[c.status]}`)];
  if (c.isNew) badges.push(" ", element("span", "badge is-new", phrases.new));
  if (c.waived) badges.push(" ", element("span", "badge is-waived", phrases.waived));
  let tag = c.tag ?? phrases.no_tag;
  if (c.sheet !== null) {
    tag = element("button", "link tag", tag);
    tag.dataset.sheet = c.sheet;
  }
  const figure = c.utilization >= INFINITE ? "∞" : (c.utilization?.toFixed(3) ?? null);
  const bar = element("td", `n bar ${c.utilization > 1 ? "above" : ""}`, figure);
  bar.style.setProperty("--share", `${Math.min(c.utilization, 2) * 50}%`);
  const plain = (text) => element("td", "", text);
  return element(
    "tr",
    "",
    element("td", "whole", ...badges),
    element("td", "tag", tag),
    bar,
    ...[kinds[c.kind] ?? c.kind, c.governing_check, c.area, c.line, c.engineer].map(plain),
    element("td", "prose", c.notes),
  );
}

function draw(rows = PAGE) {
  limit = rows;
  const found = matching().sort(compare);
  const shown = found.slice(0, limit);
  byId("components").tBodies[0].replaceChildren(...shown.map(line));
  byId("showing").textContent = found.length
    ? phrases.showing.replace("{shown}", shown.length.toLocaleString()).replace("{count}", found.length.toLocaleString())
    : phrases.no_match;
  byId("more").hidden = found.length <= limit;
}

function sortBy(button) {
  const name = button.dataset.sort;
  order = { name, sign: order?.name === name ? -order.sign : name === "utilization" ? -1 : 1 };
  document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  button.parentElement.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
  draw();
}

function jumpTo({ status, kind = "", area }) {
  const value = area === undefined ? "" : `=${area}`;
  if (![...filters.area.options].some((option) => option.value === value)) offer("area", area);
  filters.status.value = status;
  filters.kind.value = kind;
  filters.area.value = value;
  filters.engineer.value = filters.text.value = "";
  draw();
  byId("list").scrollIntoView();
}

function openSheet(number) {
  byId("paper").replaceChildren(byId(`sheet-${number}`).content.cloneNode(true));
  byId("viewer").showModal();
  byId("viewer").scrollTop = 0;
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (event.target === byId("viewer")) byId("viewer").close();
  else if (button?.dataset.sheet) openSheet(button.dataset.sheet);
  else if (button?.dataset.sort) sortBy(button);
  else if (button?.dataset.status !== undefined) jumpTo(button.dataset);
});
form.addEventListener("input", () => draw());
form.addEventListener("submit", (event) => event.preventDefault());
// The fields are emptied only after this event.
form.addEventListener("reset", () => setTimeout(() => draw()));
byId("more").addEventListener("click", () => draw(limit * 4));
byId("print").addEventListener("click", () => print());

for (const name of ["area", "engineer"]) {
  const values = new Set(components.map((c) => c[name] ?? ""));
  for (const value of [...values].sort(collator.compare)) offer(name, value);
}
draw();
