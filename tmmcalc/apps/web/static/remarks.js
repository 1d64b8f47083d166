// The errors and the warnings about a draft: in a list under the scheme, and beside their fields.

import { markFields } from "./form.js";
import { byId, element, word } from "./shared.js";
import { cause, draft, refusals, state } from "./work.js";

let last = { cause: null, messages: [], shown: "" };
let known = new Set(); // the messages that stood before the last field was changed

export const kindLabel = (kind) => element("b", {}, `${word(kind)}: `);

export function showRemarks(goTo) {
  if (cause !== last.cause) known = new Set(last.messages);
  const remarks = [
    ...refusals().map(([field, typed]) => ({ field, message: typed.refusal, kind: "error" })),
    ...["error", "warning"].flatMap((kind) =>
      (state?.[`${kind}s`] ?? []).map((remark) => ({ ...remark, kind, isNew: !known.has(remark.message) })),
    ),
    ...(draft.sample?.warnings ?? []).map((message) => ({ field: "", message, kind: "warning" })),
  ];
  markFields(remarks, cause);
  const item = (remark) => {
    const place = [remark.field, remark.line && `${word("line")} ${remark.line}`].filter(Boolean).join(", ");
    const link = place ? [element("button", { onclick: () => goTo(remark) }, place), ": "] : [];
    return element("li", { className: remark.kind }, kindLabel(remark.kind), ...link, remark.message);
  };
  const shown = JSON.stringify(remarks);
  if (shown !== last.shown) byId("remarks").replaceChildren(...remarks.map(item)); // or a screen reader would repeat them
  last = { cause, messages: remarks.map((remark) => remark.message), shown };
}
