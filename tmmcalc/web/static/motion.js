// The moving pictures. The server draws each frame; this asks for the next when the last has come.

import { ask, byId, element, word } from "./shared.js";

const DEGREES_A_SECOND = 70;
let scene = null;
let isDrawing = false;

export const crankAngle = () => Number(byId("angle").value);
const isPlaying = () => byId("play").getAttribute("aria-pressed") === "true";

function showPictures(pictures) {
  const figures = Object.entries(pictures).map(([kind, svg]) => {
    const [key, links = ""] = kind.split(" ");
    const caption = `${word(key)} ${links}`;
    const figure = element("figure", { innerHTML: svg });
    figure.dataset.kind = key;
    figure.firstChild.setAttribute("role", "img");
    figure.firstChild.setAttribute("aria-label", caption);
    if (key !== "scheme") figure.prepend(element("figcaption", {}, caption));
    return figure;
  });
  byId("scheme").replaceChildren(...(pictures.scheme ? figures.shift().children : []));
  byId("pictures").replaceChildren(...figures);
}

function setAngle(angle) {
  byId("angle").value = angle;
  byId("degrees").value = `${crankAngle()}°`;
}

// With no scene, the last pictures stay, faded.
export function showScene(state) {
  byId("stage-view").classList.toggle("stale", !state.scene);
  byId("results").replaceChildren(
    ...(state.scene?.results ?? []).map(([key, value]) =>
      element("div", {}, element("dt", {}, word(key)), element("dd", { id: key }, value)),
    ),
  );
  scene = state.scene && { ...state.scene, text: state.text };
  if (!scene) return;
  byId("angle").max = scene.period;
  if (!isPlaying()) setAngle(scene.angle);
  showPictures(scene.pictures);
  if (isPlaying()) draw();
}

export function stop() {
  byId("play").setAttribute("aria-pressed", "false");
}

async function draw() {
  if (isDrawing) return;
  isDrawing = true;
  try {
    for (let drawn = null; scene && (isPlaying() || drawn !== crankAngle()); ) {
      const [asked, started] = [scene, performance.now()];
      drawn = crankAngle();
      const pictures = await ask("frame", { text: asked.text, angle: drawn });
      if (asked === scene) showPictures(pictures);
      await new Promise(requestAnimationFrame);
      const turned = Math.min(Math.ceil((DEGREES_A_SECOND * (performance.now() - started)) / 1000), 15);
      if (isPlaying()) setAngle((crankAngle() + asked.sense * turned + asked.period) % asked.period);
    }
  } catch (error) {
    stop();
    byId("trouble").textContent = error.message;
  } finally {
    isDrawing = false;
  }
}

byId("angle").oninput = () => {
  stop();
  setAngle(crankAngle());
  draw();
};
byId("play").onclick = () => {
  byId("play").setAttribute("aria-pressed", String(!isPlaying()));
  draw();
};
