// Where a draft comes from: a machine of the catalogue, another of its variants, a file, or the stored drafts.

import { ask, byId, element, language, showNotice, word } from "./shared.js";
import { isSame, recall, storedDrafts } from "./store.js";
import { deleteDraft, draft, exclusively, inTurn, isAtRisk, isUnsaved, open, settle } from "./work.js";

const tables = new Map(); // each opened scheme with its table; these are too large to store
let showEditor = () => {};

export const onOpen = (listener) => (showEditor = listener);
const latestDraft = () => draft ?? recall("draft") ?? storedDrafts()[0];
const mayLeave = () => !isAtRisk() || confirm(word("discard"));

async function begin(name, text, sample) {
  await open({ name, text, saved: text, sample, isUntouched: true, time: Date.now() });
  showEditor();
}

function chooseMachine(machine) {
  if (!mayLeave()) return;
  exclusively(async () => {
    const [label] = machine.variants;
    const { name, text } = await ask(`machines/${label}`);
    const own = draft ?? recall("draft"); // this tab’s alone: a stored draft may be another student’s
    const named = own ? (await ask("switch", { text, own: own.text })).text : text;
    await begin(name, named, { label, labels: machine.variants, text });
    if (named !== text) showNotice(word("names_kept"));
  });
}

export function chooseVariant(label) {
  if (!mayLeave() || (isUnsaved() && !confirm(word("other_numbers")))) return showVariants();
  exclusively(async () => {
    await settle();
    const { sample } = draft;
    const files = tables.get(sample.table);
    const { name, text } = await (files ? ask("open", { files, label }) : ask(`machines/${label}`));
    const titled = await ask("switch", { text, own: draft.text, old_sample: sample.text });
    await begin(name, titled.text, { ...sample, label, text });
    byId("sample").focus();
  }, "variant_stays");
}

export function showVariants() {
  const { label = "", labels = [], table } = draft.sample ?? {};
  byId("samples").hidden = labels.length < 2 || (table && !tables.has(table));
  if ([...byId("sample").options].map((option) => option.value).join() !== labels.join()) {
    const caption = (value) => (table ? value : value.split("_").at(-1));
    byId("sample").replaceChildren(...labels.map((value) => element("option", { value }, caption(value))));
  }
  byId("sample").value = label;
}

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: () => reject(reader.error) });
    reader.onload = () => resolve([file.name, reader.result.split(",")[1] ?? ""]);
    reader.readAsDataURL(file);
  });

// Any question comes after the file chooser: a browser opens that only within seconds of the click.
export function openFiles(chosen) {
  if (!chosen.length || !mayLeave()) return;
  exclusively(async () => {
    if (chosen.length > 2) throw new Error(word("too_many_files"));
    const files = Object.fromEntries(await Promise.all(chosen.map(inBase64)));
    const { name, text, labels, warnings } = await ask("open", { files });
    const table = Math.random();
    if (labels.length) tables.set(table, files);
    await begin(name, text, labels.length ? { label: labels[0], labels, text, table, warnings } : null);
  }, "not_opened");
}

export function resume() {
  exclusively(async () => {
    if (!draft && latestDraft()) await open(latestDraft());
    if (draft) showEditor();
  });
}

function draftItem(stored) {
  const time = stored.time && new Date(stored.time).toLocaleString(language(), { dateStyle: "short", timeStyle: "short" });
  const caption = [stored.title, stored.name, stored.student, time].filter(Boolean).join(" · ");
  const openIt = (event) => {
    event.preventDefault();
    if (isSame(draft, stored)) return resume();
    if (mayLeave()) exclusively(() => open(stored).then(showEditor));
  };
  const deleteIt = () => confirm(`${word("delete_draft")}\n${caption}`) && inTurn(() => deleteDraft(stored)).then(showDrafts);
  const link = element("a", { href: "/", onclick: openIt }, caption);
  return element("li", {}, link, element("button", { onclick: deleteIt }, word("delete")));
}

export function showDrafts() {
  const stored = storedDrafts();
  byId("resume").hidden = !latestDraft();
  byId("stored").hidden = !stored.length;
  byId("drafts").replaceChildren(...stored.map(draftItem));
}

export async function showMachines() {
  const card = (machine) => {
    const picture = element("img", { src: `/api/machines/${machine.variants[0]}.svg`, alt: "", loading: "lazy" });
    const about = element("small", {}, `${machine.name} · ${machine.groups}`);
    const onclick = () => chooseMachine(machine);
    return element("li", {}, element("button", { id: machine.name, onclick }, picture, machine.title, about));
  };
  byId("cards").replaceChildren(...(await ask("machines")).map(card));
}

window.addEventListener("storage", showDrafts);
