// What the page's parts share: its words, its elements and the server.

export const byId = (id) => document.getElementById(id);
export const LANGUAGES = ["uk", "ru", "en"];
const words = await (await fetch("/static/words.json")).json();

export const language = () => document.documentElement.lang;
export const word = (key) => words[key]?.[LANGUAGES.indexOf(language())] ?? key;

// Strings among the children become text, never markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export async function ask(path, body) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}?lang=${language()}`, options).catch(() => {
    throw new Error(word("no_server"));
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error ?? word("no_server"));
  return answer;
}

// A handler whose failure is shown at the top of the page.
export const reporting = (action) => async (...given) => {
  byId("trouble").textContent = "";
  try {
    await action(...given);
  } catch (error) {
    byId("trouble").textContent = error.message;
  }
};
