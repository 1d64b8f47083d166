// The moving pictures. The server draws each frame; this asks for the next when the last has come.

import { ask, byId, element, showTrouble, word } from "./shared.js";

const DEGREES_A_SECOND = 70;
let scene = null;
let isDrawing = false;

export const crankAngle = () => Number(byId("angle").value);
const isPlaying = () => byId("play").getAttribute("aria-pressed") === "true";

function drawn(svg, caption) {
  const picture = element("div", { innerHTML: svg }).firstChild;
  picture.setAttribute("role", "img");
  picture.setAttribute("aria-label", caption);
  return picture;
}

function showScheme(svg) {
  byId("scheme").replaceChildren(...(svg ? [drawn(svg, word("scheme"))] : []));
}

function showPictures({ scheme, ...others }) {
  showScheme(scheme);
  const figures = Object.entries(others).map(([kind, svg]) => {
    const [key, links = ""] = kind.split(" ");
    const caption = `${word(key)} ${links}`;
    const figure = element("figure", {}, element("figcaption", {}, caption), drawn(svg, caption));
    figure.dataset.kind = key;
    return figure;
  });
  byId("pictures").replaceChildren(...figures);
}

function setAngle(angle) {
  byId("angle").value = angle;
  // With an input cylinder, the slider runs over the percentages of its stroke.
  const stroke = scene?.stroke;
  const travel = stroke && `${Math.round((stroke.length * crankAngle()) / scene.period)} ${stroke.unit}`;
  byId("degrees").value = travel || `${crankAngle()}°`;
}

// With no scene, the last pictures stay, faded. With no state, they were another draft's, and go.
export function showScene(state) {
  if (!state) showPictures({});
  byId("stage-view").classList.toggle("stale", !state?.scene);
  byId("results").replaceChildren(
    ...(state?.scene?.results ?? []).map(([key, value]) =>
      element("div", {}, element("dt", {}, word(key)), element("dd", { id: key }, value)),
    ),
  );
  scene = state?.scene && { ...state.scene, text: state.text };
  if (!scene) return;
  byId("angle").min = Math.ceil(scene.start);
  byId("angle").max = scene.start + scene.period;
  if (!isPlaying()) setAngle(scene.angle);
  showScheme(scene.scheme);
  draw();
}

export function stop() {
  byId("play").setAttribute("aria-pressed", "false");
}

async function draw() {
  if (isDrawing) return;
  isDrawing = true;
  try {
    for (let asked, angle; scene && (isPlaying() || asked !== scene || angle !== crankAngle()); ) {
      const started = performance.now();
      [asked, angle] = [scene, crankAngle()];
      const pictures = await ask("frame", { text: asked.text, angle });
      showTrouble("pictures", "");
      if (asked === scene) showPictures(pictures);
      await new Promise(requestAnimationFrame);
      const turned = Math.min(Math.ceil((DEGREES_A_SECOND * (performance.now() - started)) / 1000), 15);
      const next = crankAngle() - asked.start + asked.sense * turned;
      if (isPlaying()) setAngle(asked.start + (((next % asked.period) + asked.period) % asked.period));
    }
  } catch (error) {
    stop();
    showTrouble("pictures", error.message);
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
