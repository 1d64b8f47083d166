// The form. The server says which fields there are; their inputs are kept while that stays so, to keep the focus.

import { byId, element, word } from "./shared.js";

const KINDS = ["RRR", "RRP", "RPR", "RPP", "PRP"];
const opened = new Set(["params"]);
const inputs = new Map();
let layout = "";

export function forgetForm() {
  layout = "";
}

function fieldRow(field, change) {
  const id = `field-${field.name}`;
  const input = field.choices.length
    ? element("select", { id }, ...field.choices.map(([value, text]) => element("option", { value }, text)))
    : field.name === "document.description"
      ? element("textarea", { id, rows: 7 })
      : element("input", { id, type: "text", autocomplete: "off", spellcheck: false });
  const row = { input, unit: element("span", { className: "unit", id: `${id}-unit` }), addedUnit: "" };
  row.said = element("p", { className: "said", id: `${id}-said` });
  input.setAttribute("aria-describedby", `${row.unit.id} ${row.said.id}`);
  input.oninput = () => change({ action: "put", path: field.path, value: input.value, unit: row.addedUnit }, field.name);
  inputs.set(field.name, row);
  const label = element("label", { htmlFor: id }, element("b", {}, field.symbol), ` ${field.label}`);
  const isWide = field.choices.length || field.path[0] === "document" || field.value.length > 14;
  return element("div", { className: isWide ? "field wide" : "field" }, label, input, row.unit, row.said);
}

function sectionBox(section, change, canRemove) {
  const said = element("p", { className: "said" });
  const box = element("details", { open: opened.has(section.name) }, element("summary", {}, section.title), said);
  box.ontoggle = () => (box.open ? opened.add(section.name) : opened.delete(section.name));
  box.append(...section.fields.map((field) => fieldRow(field, change)));
  inputs.set(section.name, { said, input: box.firstChild });
  const button = (action) =>
    element("button", { id: `${action}-${section.group}`, onclick: () => change({ action, group: section.group }) }, word(action));
  const actions = [...(section.can_flip ? ["flip"] : []), ...(canRemove ? ["remove"] : [])];
  if (section.group !== null) box.append(element("div", { className: "bar" }, ...actions.map(button)));
  return box;
}

function groupAdder(count, change) {
  const kind = element("select", { id: "kind" }, ...KINDS.map((value) => element("option", { value }, word(value))));
  kind.setAttribute("aria-label", word("kind"));
  const onclick = () => {
    opened.add(`linkage.groups[${count + 1}]`);
    change({ action: "add", kind: kind.value });
  };
  return element("div", { className: "bar" }, kind, element("button", { id: "add", onclick }, word("add")));
}

function rebuild(sections, change) {
  const focused = byId("form").contains(document.activeElement) && document.activeElement.id;
  const count = sections.filter((section) => section.group !== null).length;
  inputs.clear();
  const boxes = sections.flatMap((section) => [
    sectionBox(section, change, count > 1),
    ...(section.group === count - 1 ? [groupAdder(count, change)] : []),
  ]);
  if (sections.some((section) => section.name.startsWith("synthesis"))) {
    const button = element("button", { id: "own-lengths", onclick: () => change({ action: "own_lengths" }) }, word("own_lengths"));
    boxes.unshift(element("div", { className: "bar" }, element("small", {}, word("synthesised")), button));
  }
  byId("form").replaceChildren(...boxes);
  if (focused) (byId(focused) ?? byId("add"))?.focus();
}

export function showForm(sections, change, isTyping) {
  const shape = JSON.stringify(sections.map((s) => [s.title, s.fields.map((f) => [f.name, f.choices.length])]));
  const isNew = shape !== layout;
  if (isNew) rebuild(sections, change);
  layout = shape;
  for (const field of sections.flatMap((section) => section.fields)) {
    const row = inputs.get(field.name);
    if (row.input.value !== field.value && (isNew || !isTyping(field.name))) row.input.value = field.value;
    // While the text is not yet a number, the unit that it had stays.
    if (isNew || !isTyping(field.name) || /^[-−]?\d+([.,]\d+)?$/.test(field.value)) {
      if (row.unit.textContent !== field.unit) row.unit.textContent = field.unit;
      row.addedUnit = field.adds_unit ? field.unit : "";
    }
  }
}

function rowOf(name) {
  for (let field = name; field; field = field.replace(/(\[\d+\]|\.?[^.[]*)$/, "")) {
    const row = inputs.get(field) ?? inputs.get(`${field}[1]`);
    if (row) return row;
  }
}

// A fault is shown beside its own field, and beside the one whose change brought it.
export function showRemarks(remarks, cause) {
  for (const row of inputs.values()) {
    row.said.textContent = "";
    row.input.removeAttribute("aria-invalid");
  }
  for (const remark of remarks) {
    for (const row of new Set([rowOf(remark.field), remark.isNew && inputs.get(cause)].filter(Boolean))) {
      row.said.append(element("span", { className: remark.kind }, `${remark.message}\n`));
      if (remark.kind === "error" && row.unit) row.input.setAttribute("aria-invalid", "true");
    }
  }
}

export function goToField(name) {
  const input = rowOf(name)?.input;
  if (input) input.closest("details").open = true;
  input?.focus();
  return Boolean(input);
}
