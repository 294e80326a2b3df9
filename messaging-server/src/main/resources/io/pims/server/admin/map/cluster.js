import { firstWorld, socketUrl } from "./address.js";
import { Feed } from "./feed.js";
import { glide, glideShare } from "./glide.js";
import { Part } from "./part.js";

/** @import { Thing } from "./part.js" */

const ROSTER_EVERY_MS = 3000;
const COLOURS = [
  "#38bdf8",
  "#fbbf24",
  "#f472b6",
  "#4ade80",
  "#a78bfa",
  "#fb7a4b",
  "#2dd4bf",
  "#d4e157",
];

/** The map of the whole cluster. Each server is asked for its own objects, which only it knows exactly. */
export class Cluster {
  /** @type {Part[]} In order of name. */
  parts = [];
  /** @type {Map<number, Thing>} */
  things = new Map();
  /** @type {number | undefined} A key. */
  selected;
  #world = firstWorld ?? "";
  /** @type {Set<string>} */
  #members = new Set();
  #window;

  /** @param {() => object} window What is on the screen. */
  constructor(window) {
    this.#window = window;
    this.#watch(location.host, socketUrl("map/feed"));
    this.#findMembers();
  }

  get world() {
    return this.#world;
  }

  set world(name) {
    this.#world = name;
    this.selected = undefined;
    this.parts.forEach((part) => part.clear());
  }

  /** How many objects each world has. */
  get worlds() {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const { name, objects } of this.parts.flatMap((part) => part.live?.worlds ?? [])) {
      counts.set(name, (counts.get(name) ?? 0) + objects);
    }
    return counts;
  }

  /** The selected object, once its server has sent its details. */
  get selection() {
    const thing = this.selected === undefined ? undefined : this.things.get(this.selected);
    const header = thing?.part.live;
    return thing && header?.detail?.key === thing.key
      ? { thing, detail: header.detail, ftSeconds: header.ftSeconds }
      : undefined;
  }

  /** @param {number} elapsedMs */
  glide(elapsedMs) {
    const share = glideShare(elapsedMs);
    for (const { things } of this.parts) {
      for (const { pos, shown } of things) {
        glide(shown, pos, share);
      }
    }
  }

  async #findMembers() {
    for (const member of document.hidden ? [] : await otherMembers()) {
      if (!this.#members.has(member)) {
        this.#members.add(member);
        this.#watch(member, socketUrl("map/feed", member));
      }
    }
    setTimeout(() => this.#findMembers(), ROSTER_EVERY_MS);
  }

  /** @param {string} address @param {string} url */
  #watch(address, url) {
    const part = new Part(address, this.things);
    this.parts.push(part);
    this.#dealColours();
    new Feed(url, {
      question: () => ({ world: this.#world, selected: this.selected, window: this.#window() }),
      onTrouble: (reason) => part.lose(reason),
      onPicture: (picture) => {
        if (picture.header.world !== this.#world) return;
        const formerName = part.header?.name;
        part.take(picture);
        if (part.name !== formerName) this.#dealColours();
      },
    });
  }

  /** Assigns colours in name order, so every server's page agrees. Servers not yet heard go last. */
  #dealColours() {
    this.parts.sort(
      (a, b) =>
        Number(!a.header) - Number(!b.header) ||
        a.name.localeCompare(b.name, "en", { numeric: true }),
    );
    this.parts.forEach((part, i) => (part.colour = COLOURS[i] ?? `hsl(${i * 137.5} 80% 70%)`));
  }
}

/** None if this page's server is away, which its feed reports. @returns {Promise<string[]>} */
async function otherMembers() {
  try {
    const answer = await fetch("cluster/members");
    return (await answer.json()).others ?? [];
  } catch {
    return [];
  }
}
