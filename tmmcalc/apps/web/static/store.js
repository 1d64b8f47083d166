// The drafts in the browser's storage. Each has a key of its own, and no tab writes over what another has written.

const DRAFT_KEY = /^draft(-\d+)?$/;

// Storage may be full, forbidden or damaged; the page works without it.
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

const isDraft = (found) => typeof found?.text === "string" && typeof found.name === "string";
const read = (key) => attempt(() => JSON.parse(localStorage.getItem(key)), null);
const keys = () => attempt(() => Object.keys(localStorage), []);
const content = (draft) => JSON.stringify({ ...draft, key: undefined, revision: undefined, time: undefined });

export const storedLanguage = () => attempt(() => localStorage.getItem("lang"), null);
export const storeLanguage = (lang) => attempt(() => localStorage.setItem("lang", lang));

// What one tab remembers across a reload.
export const recall = (name) => attempt(() => JSON.parse(sessionStorage.getItem(name)), null);
export function remember(name, value) {
  attempt(() => {
    sessionStorage.removeItem(name); // if the new value does not fit, the old one must not pass for it
    sessionStorage.setItem(name, JSON.stringify(value));
  });
}

// The latest first.
export function storedDrafts() {
  const found = keys().filter((key) => DRAFT_KEY.test(key)).map((key) => ({ ...read(key), key }));
  return found.filter(isDraft).sort((first, second) => (second.time ?? 0) - (first.time ?? 0));
}

function freeKey() {
  const taken = new Set(keys());
  let key = "draft";
  for (let number = 2; taken.has(key); number++) key = `draft-${number}`;
  return key;
}

// If another tab has changed the stored draft meanwhile, this one moves to a new key. False if it was not stored.
export function store(draft) {
  const stored = draft.key && read(draft.key);
  if (stored && content(stored) === content(draft)) {
    draft.revision = stored.revision;
    return true;
  }
  if (!draft.key || (stored && stored.revision !== draft.revision)) draft.key = freeKey();
  const revision = Math.random();
  return attempt(() => {
    localStorage.setItem(draft.key, JSON.stringify({ ...draft, revision }));
    draft.revision = revision;
    return true;
  }, false);
}

export const isSame = (first, second) => first?.key === second.key && first.revision === second.revision;

export function unstore(draft) {
  if (read(draft.key)?.revision === draft.revision) attempt(() => localStorage.removeItem(draft.key));
}
