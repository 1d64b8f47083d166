// What the page's parts share: its words, its elements and the server.

export const byId = (id) => document.getElementById(id);
const { kinds, languages } = await (await fetch("/api/words")).json();
export const KINDS = kinds;
export const LANGUAGES = Object.keys(languages);
export const languageName = (lang) => languages[lang].name;

export const language = () => document.documentElement.lang;
export const word = (key) => languages[language()].words[key] ?? key;

// Strings among the children become text, never markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const PATIENCE = 60_000; // ms
const troubles = new Map(); // by what they are about

export class NoServer extends Error {}

export async function ask(path, body) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  let response, answer;
  try {
    response = await fetch(`/api/${path}?lang=${language()}`, { ...options, signal: AbortSignal.timeout(PATIENCE) });
    answer = await response.json();
  } catch {
    throw new NoServer(word("no_server"));
  }
  if (!response.ok) throw Object.assign(new Error(answer.error ?? word("no_server")), { status: response.status });
  for (const [about, text] of troubles) showTrouble(about, text.replace(word("no_server"), ""));
  return answer;
}

// At the top of the page, until it is replaced by another about the same. An empty text takes it away.
export function showTrouble(about, text) {
  troubles.set(about, text);
  const lines = ["action", "behind", "storage", "pictures"].flatMap((each) => troubles.get(each)?.split("\n") ?? []);
  const said = [...new Set(lines)].filter(Boolean).join("\n");
  if (byId("trouble").textContent !== said) byId("trouble").textContent = said;
}

export function showNotice(text) {
  if (byId("notice").textContent !== text) byId("notice").textContent = text;
}

// A handler whose failure is shown, after the word that says what has not been done.
export const reporting = (action, failure) => async () => {
  showTrouble("action", "");
  try {
    await action();
  } catch (error) {
    showTrouble("action", `${failure ? word(failure) : ""}\n${error.message}`);
  }
};
