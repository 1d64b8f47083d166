// The user's work: a draft, which is a variant file's text and the typing that is not in that text yet.
//
// Typing is stored at once. The server puts it into the text, and answers with all that is shown. Until it has, the
// typing stays pending and is sent again, and nothing is saved or built.
//
// A draft has:
//   name, text   the file's name and text
//   pending      by field: the change to send, and the server's refusal if it gave one
//   units        by field: the unit that stood beside it when it was last typed in
//   spare        earlier texts, with the parameters that edits have taken away
//   saved        the text as last opened or saved
//   sample       the variant that it was made from: its label and text, the other labels, and warnings about their table
//   isUntouched  nothing has been typed, so it need not be kept once the user leaves it
//   title, student, time   for the list of drafts

import { crankAngle } from "./motion.js";
import { NoServer, ask, reporting, showTrouble, word } from "./shared.js";
import { isSame, recall, remember, store, unstore } from "./store.js";

const RETRY = 1000; // ms
const UNDO_STEPS = 50;
const SPARE_TEXTS = 5;
export const TEXT = Symbol("the text");

export let draft = null;
export let state = null; // the server's last answer
export let cause = null; // the field changed last, or TEXT
let answeredText = null; // the text that `state` tells of
let steps = (recall("draft") && recall("steps")) ?? { undo: [], redo: [] }; // each is a text, or a whole draft
let locks = 0;
let isStored = true;
let working = Promise.resolve();
let retry = null;
let show = () => {};

export const onChange = (listener) => (show = listener);
export const fields = () => state?.form?.flatMap((section) => section.fields) ?? [];
export const refusals = () => Object.entries(draft.pending).filter(([, typed]) => typed.refusal);
const nextPending = () => Object.entries(draft.pending).find(([, typed]) => !typed.refusal);
export const hasPending = () => Object.keys(draft.pending).length > 0;
export const isUnsaved = () => Boolean(draft) && (draft.text !== draft.saved || hasPending());
export const isAtRisk = () => !isStored && isUnsaved();
export const isBehind = () => answeredText !== draft.text || Boolean(nextPending());
export const canUndo = () => steps.undo.length > 0 || hasPending();
export const canRedo = () => steps.redo.length > 0;

// Each of the two views waits while the other is ahead of it.
export const isFormLocked = () => locks > 0 || answeredText !== draft.text;
export const isTextLocked = () => locks > 0 || Boolean(nextPending());

function keep() {
  isStored = store(draft);
  remember("draft", draft);
  showTrouble("storage", isStored ? "" : word("not_stored"));
}

function touch() {
  Object.assign(draft, { isUntouched: false, time: Date.now() });
}

function addStep(step) {
  steps = { undo: [...steps.undo, step].slice(-UNDO_STEPS), redo: [] };
  remember("steps", steps);
}

// Requests go one after another, since each changes the text that the last returned.
export function inTurn(action) {
  const done = working.then(action);
  working = done.catch(() => {});
  return done;
}

// For what replaces fields: nothing can be typed into them until it ends.
export const exclusively = (action, failure) =>
  reporting(async () => {
    locks += 1;
    if (draft) show();
    try {
      await inTurn(action);
    } finally {
      locks -= 1;
      if (draft) show();
    }
  }, failure)();

function accept(answer, text) {
  [state, answeredText] = [answer, text];
  const valueOf = (name) => fields().find((field) => field.name === name)?.value ?? "";
  if (state.form) Object.assign(draft, { title: valueOf("document.title"), student: valueOf("document.student") });
  keep();
  show();
}

async function send(change, name) {
  const answer = await ask("edit", { text: draft.text, change: { ...change, earlier: draft.spare }, angle: crankAngle() });
  if (name === null || name !== cause) addStep(draft.text);
  if (answer.removed.length) draft.spare = [draft.text, ...draft.spare].slice(0, SPARE_TEXTS);
  [draft.text, cause] = [answer.text, name];
  return answer;
}

async function sendTyped(name, typed) {
  try {
    const answer = await send(typed.change, name);
    if (draft.pending[name] === typed) delete draft.pending[name];
    accept(answer, answer.text);
  } catch (error) {
    if (error instanceof NoServer) throw error;
    typed.refusal = error.message;
    keep();
    show();
  }
}

// Brings the text up to the typing, and the page up to the text.
async function catchUp() {
  clearTimeout(retry);
  try {
    while (isBehind()) {
      const text = draft.text;
      if (answeredText !== text) accept(await ask("edit", { text, angle: state ? crankAngle() : null }), text);
      else await sendTyped(...nextPending());
    }
    showTrouble("behind", "");
  } catch (error) {
    showTrouble("behind", `${word("behind")}\n${error.message}`);
    if (error instanceof NoServer) retry = setTimeout(catchUpSoon, RETRY);
    throw error;
  }
}

const tryToCatchUp = () => catchUp().catch(() => {}); // it has shown its failure itself
let isCatchUpQueued = false;

function catchUpSoon() {
  if (isCatchUpQueued) return;
  isCatchUpQueued = true;
  inTurn(() => {
    isCatchUpQueued = false;
    return tryToCatchUp();
  });
}

// Throws unless the text holds all that is on the screen. Call it in turn.
export async function settle() {
  if (nextPending()) await catchUp();
  for (const [name, typed] of refusals()) {
    const field = fields().find((each) => each.name === name);
    const label = `${field?.symbol ?? ""} ${field?.label ?? name}`.trim();
    throw new Error(`${word("refused")} «${label}»: ${typed.refusal}`);
  }
}

function afterTyping() {
  showTrouble("action", "");
  touch();
  keep();
  show();
  catchUpSoon();
}

// `beside` is the unit that the field shows, and whether the file needs it written out.
export function typeInField(field, value, beside) {
  const change = { action: "put", path: field.path, value, unit: beside.isAdded ? beside.unit : "" };
  draft.pending[field.name] = { change };
  draft.units[field.name] = beside;
  afterTyping();
}

export function typeInText(text) {
  if (cause !== TEXT) addStep(draft.text);
  [draft.text, draft.pending, cause] = [text, {}, TEXT];
  afterTyping();
}

// Flips, adds or removes a group, or drops the synthesis.
export const restructure = (change) =>
  exclusively(async () => {
    await settle();
    const answer = await send(change, null);
    touch();
    accept(answer, answer.text);
  });

export function markSaved() {
  draft.saved = draft.text;
  keep();
}

export async function refresh() {
  answeredText = null;
  await tryToCatchUp();
}

async function turnTo(next) {
  if (draft?.isUntouched) unstore(draft);
  draft = { pending: {}, units: {}, spare: [], ...next };
  for (const typed of Object.values(draft.pending)) delete typed.refusal;
  state = cause = null;
  keep();
  show();
  await refresh();
}

// The draft that is left stays stored, and Undo returns to it. Call it in turn.
export async function open(next) {
  if (draft) await tryToCatchUp();
  const left = draft ?? recall("draft");
  if (left && (left.key !== next.key || left.text !== next.text)) addStep(left);
  draft = left;
  await turnTo(next);
}

export function deleteDraft(stored) {
  unstore(stored);
  if (!isSame(draft ?? recall("draft"), stored)) return;
  draft = state = null;
  steps = { undo: [], redo: [] };
  remember("draft", null);
  remember("steps", steps);
  clearTimeout(retry);
  showTrouble("behind", "");
}

async function takeStep(from, to) {
  const step = from.pop();
  if (step === undefined) return;
  to.push(typeof step === "string" ? draft.text : draft);
  remember("steps", steps);
  if (typeof step !== "string") return turnTo(step);
  [draft.text, cause] = [step, null];
  touch();
  keep();
  await tryToCatchUp();
}

// Typing that could not be put into the text is taken back first.
export const undo = () =>
  exclusively(async () => {
    await tryToCatchUp();
    if (!hasPending()) return takeStep(steps.undo, steps.redo);
    delete draft.pending[Object.keys(draft.pending).at(-1)];
    cause = null;
    keep();
    await tryToCatchUp();
  });

export const redo = () =>
  exclusively(async () => {
    await settle();
    await takeStep(steps.redo, steps.undo);
  });

// When another tab goes on with this draft, this tab's version is stored beside that one.
window.addEventListener("storage", (event) => {
  if (draft && !draft.isUntouched && event.key === draft.key && event.newValue) keep();
});
