// The page holds one text, the variant file. Each change goes to the server, which answers with all that is shown.

import { build, markOutdated } from "./build.js";
import { forgetForm, goToField, showForm, showRemarks } from "./form.js";
import { crankAngle, showScene, stop } from "./motion.js";
import { LANGUAGES, ask, byId, element, reporting, word } from "./shared.js";

let draft = JSON.parse(localStorage.getItem("draft")); // its name and text, and the text as last opened or saved
let loadSample = null;
let state = null;
let earlier = []; // texts to go back to
let cause = ""; // the field changed last
let known = new Set(); // the remarks that stood before that field was changed
let working = Promise.resolve();
const waiting = new Map(); // the latest change of each field that is not sent yet

function goTo(remark) {
  if (!byId("form").hidden && goToField(remark.field)) return;
  showAs("text");
  const lines = byId("text").value.split("\n");
  const start = lines.slice(0, (remark.line ?? 1) - 1).join("\n").length + (remark.line > 1);
  byId("text").setSelectionRange(start, start);
  byId("text").focus();
}

function show(answer) {
  state = answer;
  draft.text = state.text;
  localStorage.setItem("draft", JSON.stringify(draft));
  if (cause !== "text") byId("text").value = state.text;
  if (state.form) showForm(state.form, change, (name) => name === cause || waiting.has(name));
  else showAs("text");
  byId("as-form").disabled = !state.form;
  byId("undo").disabled = !earlier.length;
  const fields = state.form?.flatMap((section) => section.fields) ?? [];
  byId("title").textContent = fields.find((field) => field.name === "document.title")?.value || draft.name;
  const remarks = ["error", "warning"].flatMap((kind) =>
    state[`${kind}s`].map((remark) => ({ ...remark, kind, isNew: !known.has(remark.message) })),
  );
  showRemarks(remarks, cause);
  const item = (remark) => {
    const place = [remark.field, remark.line && `${word("line")} ${remark.line}`].filter(Boolean).join(", ");
    const link = place ? [element("button", { onclick: () => goTo(remark) }, place), ": "] : [];
    return element("li", { className: remark.kind }, ...link, remark.message);
  };
  byId("remarks").replaceChildren(...remarks.map(item));
  showScene(state);
  markOutdated(state.text);
}

// Requests go one after another, since each changes the text that the last returned.
function inTurn(action) {
  working = working.then(reporting(action));
  return working;
}

function change(request, name = Symbol()) {
  const isQueued = waiting.has(name);
  waiting.set(name, request);
  if (isQueued) return;
  inTurn(async () => {
    const latest = waiting.get(name);
    waiting.delete(name);
    const body = name === "text" ? latest : { text: draft.text, change: latest };
    const answer = await ask("edit", { ...body, angle: crankAngle() });
    if (name !== cause) {
      earlier.push(draft.text);
      known = new Set([...state.errors, ...state.warnings].map((remark) => remark.message));
    }
    cause = name;
    if (name === "text") forgetForm();
    show(answer);
  });
}

async function reload(text, angle = crankAngle()) {
  cause = "";
  forgetForm();
  show(await ask("edit", { text, angle }));
}

function showAs(view) {
  for (const each of ["form", "text"]) {
    byId(each).hidden = each !== view;
    byId(`as-${each}`).setAttribute("aria-pressed", String(each === view));
  }
}

function showScreen(screen) {
  stop();
  byId("gallery").hidden = screen !== "gallery";
  for (const id of ["editor", "save", "build"]) byId(id).hidden = screen !== "editor";
  byId("resume").hidden = !draft;
}

const mayDiscard = () => !draft || draft.text === draft.saved || confirm(word("discard"));

async function edit(opened) {
  draft = { saved: opened.text, ...opened };
  earlier = [];
  showAs("form");
  await reload(draft.text, null);
  byId("output").hidden = true;
  showScreen("editor");
  byId("title").focus();
  window.scrollTo(0, 0);
}

function offerSamples(labels, load) {
  loadSample = load;
  byId("samples").hidden = labels.length < 2;
  byId("sample").replaceChildren(...labels.map((value) => element("option", { value }, value.split("_").at(-1))));
}

async function showGallery() {
  const card = (machine) => {
    const load = async (name) => edit(await ask(`machines/${name}`));
    const onclick = () => mayDiscard() && inTurn(() => (offerSamples(machine.variants, load), load(machine.variants[0])));
    const picture = element("img", { src: `/api/machines/${machine.variants[0]}.svg`, alt: "", loading: "lazy" });
    const about = element("small", {}, `${machine.name} · ${machine.groups}`);
    return element("li", {}, element("button", { id: machine.name, onclick }, picture, machine.title, about));
  };
  byId("cards").replaceChildren(...(await ask("machines")).map(card));
}

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onerror: () => reject(reader.error) });
    reader.onload = () => resolve([file.name, reader.result.split(",")[1] ?? ""]);
    reader.readAsDataURL(file);
  });

async function openFiles(chosen) {
  const files = Object.fromEntries(await Promise.all(chosen.map(inBase64)));
  const opened = await ask("open", { files });
  offerSamples(opened.labels, async (label) => edit(await ask("open", { files, label })));
  await edit(opened);
}

async function setLanguage(lang) {
  document.documentElement.lang = byId("lang").value = lang;
  localStorage.setItem("lang", lang);
  for (const each of document.querySelectorAll("[data-word]")) each.textContent = word(each.dataset.word);
  for (const each of document.querySelectorAll("[data-label]")) each.setAttribute("aria-label", word(each.dataset.label));
  await showGallery();
  if (state) await reload(draft.text);
}

byId("lang").onchange = () => inTurn(() => setLanguage(byId("lang").value));
byId("machines").onclick = () => showScreen("gallery");
byId("resume").onclick = () => inTurn(() => (state ? showScreen("editor") : (offerSamples([]), edit(draft))));
byId("sample").onchange = () => mayDiscard() && inTurn(() => loadSample(byId("sample").value).then(() => byId("sample").focus()));
byId("as-form").onclick = () => showAs("form");
byId("as-text").onclick = () => showAs("text");
byId("text").oninput = () => change({ text: byId("text").value }, "text");
byId("undo").onclick = () => inTurn(() => earlier.length && reload(earlier.pop()));
byId("open").onclick = () => mayDiscard() && byId("files").click();
byId("files").onchange = () => {
  const chosen = [...byId("files").files];
  byId("files").value = "";
  if (chosen.length) inTurn(() => openFiles(chosen));
};
byId("save").onclick = () =>
  inTurn(() => {
    const href = URL.createObjectURL(new Blob([draft.text], { type: "application/toml" }));
    element("a", { href, download: `${draft.name}.toml` }).click();
    draft.saved = draft.text;
    localStorage.setItem("draft", JSON.stringify(draft));
  });
byId("build").onclick = reporting(async () => {
  byId("build").disabled = true;
  try {
    await working;
    await build(draft.text, draft.name);
  } finally {
    byId("build").disabled = false;
  }
});

const preferred = [localStorage.getItem("lang"), ...navigator.languages.map((name) => name.slice(0, 2))];
showScreen("gallery");
inTurn(() => setLanguage(preferred.find((lang) => LANGUAGES.includes(lang)) ?? "en"));
