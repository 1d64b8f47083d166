// A build: its progress, and then its previews and downloads.

import { kindLabel } from "./remarks.js";
import { NoServer, ask, byId, element, language, word } from "./shared.js";
import { draft, hasPending, inTurn, settle } from "./work.js";

const POLL = 300; // ms, while it runs
const WATCH = 1000; // ms, once it is done: its files last only as long as the server does
let current = null; // the key, name and text of the build that is shown

export function markOutdated() {
  byId("outdated").hidden = !current || (current.text === draft.text && !hasPending());
}

export function forgetBuild() {
  current = null;
  byId("output").hidden = true;
  byId("build").disabled = false;
}

function link(key, file, name) {
  const [stem, kind] = file.split(".");
  const what = word(stem.replace(/\d+/, "")) + stem.replace(/\D+/, " ").trimEnd();
  const className = file === "project.zip" ? "download main" : "download";
  return element("a", { className, href: `/api/builds/${key}/${file}`, download: `${name}-${file}` }, `${what}, ${kind.toUpperCase()}`);
}

function preview(key, file) {
  const [stem, page] = file.replace(".png", "").split("-");
  const alt = stem === "note" ? `${word("note")}, ${page}` : `${word("sheet")} ${stem.replace("sheet", "")}`;
  const href = `/api/builds/${key}/${stem}.pdf#page=${page}`;
  return element("a", { href, target: "_blank" }, element("img", { src: `/api/builds/${key}/${file}`, alt }));
}

function showStatus({ stage, share = 0, error = "", notices = [], files = [], previews = [] }) {
  const isRunning = !["done", "failed", "lost"].includes(stage);
  byId("build").disabled = isRunning;
  byId("progress").hidden = !isRunning;
  byId("progress").value = share;
  byId("stage").className = ["failed", "lost"].includes(stage) ? "error" : "";
  const said = `${word(`stage_${stage}`)}\n${error}`.trim();
  if (byId("stage").textContent !== said) byId("stage").textContent = said;
  const warning = (notice) => element("li", { className: "warning" }, kindLabel("warning"), notice);
  byId("notices").replaceChildren(...notices.map(warning));
  byId("downloads").replaceChildren(...files.map((file) => link(current.key, file, current.name)));
  byId("previews").replaceChildren(...previews.map((file) => preview(current.key, file)));
}

// Until the build fails, the server has forgotten it, or another is shown.
async function follow(started) {
  for (let shown = ""; current === started; ) {
    const status = await ask(`builds/${started.key}`).catch((error) => {
      const maySpeakAgain = error instanceof NoServer;
      return { stage: "lost", error: maySpeakAgain ? error.message : "", isFinal: !maySpeakAgain };
    });
    if (current !== started) return;
    const latest = JSON.stringify([language(), status]);
    if (latest !== shown) showStatus(status);
    shown = latest;
    if (status.isFinal || status.stage === "failed") return;
    await new Promise((resolve) => setTimeout(resolve, ["done", "lost"].includes(status.stage) ? WATCH : POLL));
  }
}

export async function build() {
  forgetBuild();
  byId("stage").textContent = "";
  byId("downloads").replaceChildren();
  byId("build").disabled = true;
  try {
    await inTurn(async () => {
      await settle();
      const { text, name } = draft;
      current = { text, name, ...(await ask("builds", { text, name })) };
    });
  } catch (error) {
    byId("build").disabled = false;
    throw error;
  }
  showStatus({ stage: "start" });
  markOutdated();
  byId("output").hidden = false;
  if (!byId("input").contains(document.activeElement)) {
    byId("output").querySelector("h2").focus();
    window.scrollTo(0, 0);
  }
  follow(current);
}
