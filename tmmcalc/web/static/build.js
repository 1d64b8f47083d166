// A build: its progress, and then its previews and downloads.

import { ask, byId, element, word } from "./shared.js";

const POLL = 300; // ms
let builtText = null;

export function markOutdated(text) {
  byId("outdated").hidden = builtText === null || builtText === text;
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

export async function build(text, name) {
  const { key } = await ask("builds", { text, name });
  builtText = text;
  markOutdated(text);
  byId("downloads").replaceChildren();
  byId("previews").replaceChildren();
  byId("output").hidden = byId("progress").hidden = false;
  byId("output").querySelector("h2").focus();
  window.scrollTo(0, 0);
  let status;
  do {
    await new Promise((resolve) => setTimeout(resolve, status ? POLL : 0));
    status = await ask(`builds/${key}`);
    byId("progress").value = status.share ?? 0;
    const said = [word(`stage_${status.stage}`), status.error, ...status.notices].filter(Boolean).join("\n");
    if (byId("stage").innerText !== said) byId("stage").innerText = said;
  } while (!["done", "failed"].includes(status.stage));
  byId("progress").hidden = true;
  byId("downloads").append(...(status.files ?? []).map((file) => link(key, file, name)));
  byId("previews").append(...(status.previews ?? []).map((file) => preview(key, file)));
}
