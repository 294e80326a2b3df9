import { amount, count, titleOf } from "./text.js";

/** @import { Cluster } from "./cluster.js" */
/** @import { Part, Thing } from "./part.js" */
/** @import { Pen } from "./pen.js" */
/** @import { Visitor } from "./visitor.js" */

// With more than these on the screen, detail is left out to keep the frame rate.
const MOST_AURAS = 2000;
const MOST_LINKS = 8000;

// The opacity of an aura's inside, of its ring and of the dot, and the dot's radius.
const STREAMED = { inside: 0.5, ring: 1, dot: 1, dotPx: 3 };
const PLAIN = { inside: 0.16, ring: 0.6, dot: 1, dotPx: 2.5 };
const QUIET = { inside: 0.08, ring: 0.33, dot: 0.65, dotPx: 1.7 };

const GRID_PX = 120;
const LONGEST_LABEL = 32;
const WHITE = "#ffffff";
const MUTED = "#97a3c2";

/** Lines at round distances, and a ruler that says how far apart. @param {Pen} pen */
export function paintGrid(pen) {
  const { camera } = pen;
  const most = GRID_PX / camera.scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const step = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  const stepPx = step * camera.scale;
  const corner = camera.pointAt(0, 0).map((value) => Math.floor(value / step) * step);
  const context = pen.ink("#141b31");
  for (let x = camera.x(corner) % stepPx; x < camera.width; x += stepPx) {
    context.fillRect(Math.round(x), 0, 1, camera.height);
  }
  for (let y = camera.y(corner) % stepPx; y < camera.height; y += stepPx) {
    context.fillRect(0, Math.round(y), camera.width, 1);
  }
  pen.ink(MUTED).fillRect(camera.width - 16 - stepPx, camera.height - 14, stepPx, 1);
  context.fillText(amount(step), camera.width - 16 - stepPx / 2, camera.height - 20);
}

/** Returns whether there was time for every aura and line. @param {Pen} pen @param {Part[]} parts */
export function paintCrowd(pen, parts, alpha = 1) {
  const groups = parts.flatMap(({ things, colour }) => {
    const visible = things.filter(({ shown, aura, box }) =>
      pen.isOnScreen(shown, box ? aura + Math.max(...box) : aura),
    );
    // With no other server, no object is streamed, so all are drawn alike.
    if (parts.length === 1) return { things: visible, colour, look: PLAIN };
    return [QUIET, STREAMED].map((look) => ({
      things: visible.filter(({ streamed }) => streamed === (look === STREAMED)),
      colour,
      look,
    }));
  });
  const detailed = groups.reduce((sum, { things }) => sum + things.length, 0) <= MOST_AURAS;
  if (detailed) groups.forEach((group) => paintAuras(pen, group, alpha));
  const linked = parts.map((part) => paintLinks(pen, part, MOST_LINKS / parts.length, alpha));
  for (const { things, colour, look } of groups) {
    pen.ink(colour, alpha * look.dot);
    for (const { shown } of things) {
      if (detailed) pen.dot(shown, look.dotPx);
      else pen.speck(shown);
    }
  }
  return detailed && !linked.includes(false);
}

/** The selected object, with its PAI and what it sees. @param {Pen} pen @param {Cluster} cluster */
export function paintSelection(pen, { selection, things }) {
  if (!selection) return;
  const { thing, detail, ftSeconds } = selection;
  pen.ink(thing.part.colour, 0.06);
  pen.outline(thing.shown, detail.pai, thing.box).fill();
  pen.ink(thing.part.colour, 0.9).setLineDash([6, 5]);
  pen.context.stroke();
  pen.context.setLineDash([]);
  const seen = detail.sees.flatMap(({ key }) => things.get(key) ?? []).map(({ shown }) => shown);
  paintFocus(pen, thing.shown, thing, seen, titleOf(detail));
  const paiPx = (detail.pai + (thing.box?.[pen.camera.up] ?? 0)) * pen.camera.scale;
  if (paiPx > 50) {
    pen.label(
      `PAI: all it could reach in ${amount(ftSeconds)} s`,
      thing.shown,
      paiPx + 8,
      thing.part.colour,
    );
  }
}

/**
 * Paints only what the visitor's own client has been sent. The map adds the colours and the auras.
 * @param {Pen} pen @param {Visitor} visitor @param {Cluster} cluster
 */
export function paintVisit(pen, visitor, cluster) {
  pen.ink(WHITE, 0.06);
  pen.outline(visitor.pos, visitor.aura).fill();
  for (const { key, shown, name } of visitor.seen) {
    const known = cluster.things.get(key);
    const colour = known?.part.colour ?? MUTED;
    if (known) paintAuras(pen, { things: [{ ...known, shown }], colour, look: PLAIN }, 1);
    pen.label(shorten(name), shown, 12, colour);
    pen.dot(shown, 4);
  }
  paintFocus(
    pen,
    visitor.pos,
    visitor,
    visitor.seen.map(({ shown }) => shown),
    "you",
  );
  const sent = `You are sent ${count(visitor.seen.length)} of ${count(cluster.things.size)} objects`;
  pen.label(sent, visitor.pos, -(visitor.aura * 1.5 * pen.camera.scale + 16), WHITE);
}

/**
 * @param {Pen} pen @param {number[]} pos @param {{aura: number, box?: number[]}} shape
 * @param {number[][]} seen @param {string} title
 */
function paintFocus(pen, pos, { aura, box }, seen, title) {
  pen.ink(WHITE, 0.6);
  seen.forEach((other) => pen.line(pos, other));
  pen.ink(WHITE, 1, 1.5);
  pen.outline(pos, aura, box).stroke();
  pen.dot(pos, 4);
  pen.label(shorten(title), pos, Math.min(aura * pen.camera.scale, 8) + 10, WHITE);
}

/** @param {Pen} pen @param {{things: Thing[], colour: string, look: typeof PLAIN}} group @param {number} alpha */
function paintAuras(pen, { things, colour, look }, alpha) {
  const context = pen.ink(colour);
  // Filling costs by the pixel, so it stops once the screen could have been covered.
  let pixelsLeft = pen.camera.width * pen.camera.height;
  for (const { shown, aura, box } of things) {
    pen.outline(shown, aura, box);
    pixelsLeft -= Math.PI * (aura * pen.camera.scale) ** 2;
    context.globalAlpha = alpha * look.inside;
    if (pixelsLeft > 0) context.fill();
    context.globalAlpha = alpha * look.ring;
    context.stroke();
    if (box) pen.outline(shown, 0, box).stroke();
  }
}

/**
 * Paints half a line for each observer, so a whole line is mutual. Returns whether all links fitted.
 * @param {Pen} pen @param {Part} part @param {number} most @param {number} alpha
 */
function paintLinks(pen, { links, colour }, most, alpha) {
  let drawn = 0;
  for (const across of [true, false]) {
    pen.ink(across ? WHITE : colour, alpha * (across ? 1 : 0.6), across ? 2 : 1);
    for (let i = 0; i < links.length; i += 2) {
      const [observer, seen] = [links[i], links[i + 1]];
      if (
        (observer.part !== seen.part) === across &&
        pen.isOnScreen(observer.shown, observer.aura + seen.aura)
      ) {
        if (++drawn > most) return false;
        pen.line(observer.shown, seen.shown, 0.5);
      }
    }
  }
  return true;
}

/** @param {string} text */
function shorten(text) {
  const letters = [...text];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL).join("")}…` : text;
}
