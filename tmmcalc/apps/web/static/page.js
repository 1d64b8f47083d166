// The page's two screens and its buttons. All that the editor shows follows from the work, in `showWork`.

import { build, forgetBuild, markOutdated } from "./build.js";
import { goToField, showForm } from "./form.js";
import { chooseVariant, onOpen, openFiles, resume, showDrafts, showMachines, showVariants } from "./gallery.js";
import { showScene, stop } from "./motion.js";
import { showRemarks } from "./remarks.js";
import { LANGUAGES, byId, element, languageName, reporting, showNotice, word } from "./shared.js";
import { storeLanguage, storedLanguage } from "./store.js";
import * as work from "./work.js";

let shown = { draft: null, state: null, cause: null };
let removed = []; // the parameters that the last field's changes have taken away

function goTo(remark) {
  if (!byId("form").hidden && goToField(remark.field)) return;
  showAs("text");
  const lines = byId("text").value.split("\n");
  const start = lines.slice(0, (remark.line ?? 1) - 1).join("\n").length + (remark.line > 1);
  byId("text").setSelectionRange(start, start);
  byId("text").focus();
}

// What an edit has done besides what was asked.
function showSideEffects(state) {
  const isGone = (name) => !work.fields().some((field) => field.name === `params.${name}`);
  const earlier = work.cause && work.cause === shown.cause ? removed : [];
  removed = [...earlier, ...(state?.removed ?? [])].filter(isGone);
  const notices = [removed.length && `${word("removed")} ${removed.join(", ")}.`, state?.lost_comments && word("lost_comments")];
  showNotice(notices.filter(Boolean).join("\n"));
}

function showWork() {
  const { draft, state, cause } = work;
  if (draft !== shown.draft) {
    forgetBuild();
    showAs("form");
  }
  if (state !== shown.state || draft !== shown.draft) {
    showScene(state);
    showSideEffects(state);
    if (state && !state.form) showAs("text");
  }
  shown = { draft, state, cause };
  byId("title").textContent = draft.title || draft.name;
  if (byId("text").value !== draft.text) byId("text").value = draft.text;
  byId("text").readOnly = work.isTextLocked();
  byId("as-form").disabled = !state?.form;
  byId("undo").disabled = !work.canUndo();
  byId("redo").disabled = !work.canRedo();
  byId("stage-view").setAttribute("aria-busy", String(work.isBehind()));
  showForm();
  showRemarks(goTo);
  showVariants();
  markOutdated();
}

function showAs(view) {
  for (const each of ["form", "text"]) {
    byId(each).hidden = each !== view;
    byId(`as-${each}`).setAttribute("aria-pressed", String(each === view));
  }
}

function showScreen(screen) {
  stop();
  if (history.state !== screen) history.pushState(screen, "");
  byId("gallery").hidden = screen !== "gallery";
  for (const id of ["editor", "save", "build"]) byId(id).hidden = screen !== "editor";
  if (screen === "editor") byId("title").focus();
  else showDrafts();
  window.scrollTo(0, 0);
}

async function setLanguage(lang) {
  document.documentElement.lang = byId("lang").value = lang;
  storeLanguage(lang);
  for (const each of document.querySelectorAll("[data-word]")) each.textContent = word(each.dataset.word);
  for (const each of document.querySelectorAll("[data-label]")) each.setAttribute("aria-label", word(each.dataset.label));
  showDrafts();
  if (work.draft) await work.refresh();
  await showMachines();
}

async function save() {
  await work.settle();
  const href = URL.createObjectURL(new Blob([work.draft.text], { type: "application/toml" }));
  element("a", { href, download: `${work.draft.name}.toml` }).click();
  work.markSaved();
}

work.onChange(showWork);
onOpen(() => showScreen("editor"));
byId("lang").onchange = () => work.exclusively(() => setLanguage(byId("lang").value));
byId("machines").onclick = () => showScreen("gallery");
byId("resume").onclick = resume;
byId("sample").onchange = () => chooseVariant(byId("sample").value);
byId("as-form").onclick = () => showAs("form");
byId("as-text").onclick = () => showAs("text");
byId("text").oninput = () => work.typeInText(byId("text").value);
byId("undo").onclick = work.undo;
byId("redo").onclick = work.redo;
byId("open").onclick = () => byId("files").click();
byId("files").onchange = () => {
  const chosen = [...byId("files").files];
  byId("files").value = "";
  openFiles(chosen);
};
byId("save").onclick = reporting(() => work.inTurn(save), "not_saved");
byId("build").onclick = reporting(build, "not_built");
window.onpopstate = () => (history.state === "editor" ? resume() : showScreen("gallery"));
window.onbeforeunload = (event) => {
  if (work.isAtRisk()) event.preventDefault();
};

byId("lang").append(...LANGUAGES.map((lang) => element("option", { value: lang, lang }, languageName(lang))));
const preferred = [storedLanguage(), ...navigator.languages.map((name) => name.split("-")[0])];
history.replaceState("gallery", "");
work.exclusively(() => setLanguage(preferred.find((lang) => LANGUAGES.includes(lang)) ?? "en"));
