import { firstWorld, isDemo } from "./address.js";
import { Camera } from "./camera.js";
import { Cluster } from "./cluster.js";
import { showFigures } from "./figures.js";
import { attachGestures, ZOOM_STEP } from "./gestures.js";
import { showSelection } from "./inspector.js";
import { paintCrowd, paintGrid, paintSelection, paintVisit } from "./painter.js";
import { Pen } from "./pen.js";
import { byId, count, element, fill } from "./text.js";
import { Visitor } from "./visitor.js";

const PANEL_EVERY_MS = 250;
const CLICK_REACH_PX = 16;

const canvas = /** @type {HTMLCanvasElement} */ (byId("map"));
const worldChoice = /** @type {HTMLSelectElement} */ (byId("world"));
const planeChoice = /** @type {HTMLSelectElement} */ (byId("plane"));
const reveal = /** @type {HTMLInputElement} */ (byId("reveal"));

export const camera = new Camera();
export const cluster = new Cluster(() => camera.window);
/** @type {Visitor | undefined} */
export let visitor;

const pen = new Pen(canvas, camera);
let isWorldChosen = firstWorld !== undefined;
let isDetailed = true;
let visitTrouble = "";
let paintedAt = performance.now();

function paint() {
  const elapsedMs = performance.now() - paintedAt;
  paintedAt += elapsedMs;
  cluster.glide(elapsedMs);
  if (visitor) {
    visitor.step(elapsedMs, camera);
    camera.lookAt(visitor.pos);
  }
  pen.clear();
  paintGrid(pen);
  if (visitor) {
    isDetailed = !reveal.checked || paintCrowd(pen, cluster.parts, 0.35);
    paintVisit(pen, visitor, cluster);
  } else {
    isDetailed = paintCrowd(pen, cluster.parts);
    paintSelection(pen, cluster);
  }
  requestAnimationFrame(paint);
}

function showPanels() {
  if (document.hidden) return;
  showWorlds();
  camera.include(cluster.things.values());
  showFigures(cluster.parts);
  showSelection(cluster);
  byId("notice").textContent = notice();
}

function notice() {
  const missing = cluster.parts.filter((part) => part.trouble);
  if (missing.length > 0) {
    return `Not shown: ${missing.map(({ name, trouble }) => `${name} (${trouble})`).join("; ")}.`;
  } else if (visitTrouble) {
    return `The visit ended: ${visitTrouble}.`;
  } else if (cluster.parts.some((part) => part.live?.complete === false)) {
    return "There is more here than one picture holds. Zoom in to see all of a place.";
  } else if (cluster.things.size === 0 && cluster.parts.every((part) => part.live)) {
    return "This world is empty. Objects appear here as clients register them.";
  }
  return isDetailed ? "" : "Zoom in to see every aura and line.";
}

/** Lists the worlds. Until the user picks one, switches from an empty world to the fullest. */
function showWorlds() {
  const { worlds } = cluster;
  if (!isWorldChosen && worlds.size > 0 && !worlds.has(cluster.world)) {
    showWorld([...worlds].reduce((a, b) => (b[1] > a[1] ? b : a))[0]);
  }
  // Changing the options would close the list under the pointer.
  if (document.activeElement === worldChoice) return;
  const names = [...new Set([cluster.world, ...worlds.keys()])].sort();
  fill(
    worldChoice,
    names.map((name) => {
      const option = element("option", `${name || "default"} (${count(worlds.get(name) ?? 0)})`);
      option.setAttribute("value", name);
      return option;
    }),
  );
  worldChoice.value = cluster.world;
}

/** @param {string} name */
function showWorld(name) {
  cluster.world = name;
  camera.fit();
}

/** @param {number} x @param {number} y */
function selectNearest(x, y) {
  let nearest = CLICK_REACH_PX;
  cluster.selected = undefined;
  for (const { key, shown } of cluster.things.values()) {
    const distance = Math.hypot(camera.x(shown) - x, camera.y(shown) - y);
    if (distance < nearest) [nearest, cluster.selected] = [distance, key];
  }
}

/** Starts the visitor where two servers' objects meet, if there is such a place. */
async function beginVisit() {
  const links = cluster.parts.flatMap((part) => part.links);
  const meeting = links.find((thing, i) => i % 2 === 0 && thing.part !== links[i + 1].part);
  const entering = new Visitor(meeting?.pos ?? camera.centre, endVisit);
  setVisitor(entering, "");
  camera.lookAt(entering.pos, Math.min(camera.width, camera.height) / (4 * entering.aura));
  try {
    cluster.selected = await entering.enter(cluster.world);
  } catch (error) {
    if (visitor === entering) endVisit(error instanceof Error ? error.message : String(error));
  }
}

function endVisit(trouble = "") {
  visitor?.leave();
  setVisitor(undefined, trouble);
  camera.fit();
}

/** @param {Visitor | undefined} next @param {string} trouble */
function setVisitor(next, trouble) {
  [visitor, visitTrouble] = [next, trouble];
  byId("visit").textContent = visitor ? "Back to the map" : "Walk in";
  for (const id of ["about-map", "legend", "fit"]) byId(id).hidden = !!visitor;
  for (const id of ["about-visit", "reveal-label"]) byId(id).hidden = !visitor;
  worldChoice.disabled = !!visitor;
}

attachGestures(canvas, camera, (x, y) => {
  if (visitor) visitor.goal = camera.pointAt(x, y);
  else selectNearest(x, y);
});
worldChoice.onchange = () => {
  isWorldChosen = true;
  showWorld(worldChoice.value);
  canvas.focus();
};
planeChoice.onchange = () => {
  [camera.across, camera.up] = [...planeChoice.value].map(Number);
  if (!visitor) camera.fit();
  canvas.focus();
};
byId("zoom-in").onclick = () => camera.zoom(ZOOM_STEP);
byId("zoom-out").onclick = () => camera.zoom(1 / ZOOM_STEP);
byId("fit").onclick = () => camera.fit();
byId("visit").onclick = () => (visitor ? endVisit() : beginVisit());
byId("visit").hidden = !isDemo;
byId("inspector").onclick = ({ target }) => {
  const button = target instanceof Element && target.closest("button");
  if (button) cluster.selected = Number(button.value);
};

addEventListener("pagehide", () => endVisit());

setInterval(showPanels, PANEL_EVERY_MS);
paint();
