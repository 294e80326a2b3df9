/** @import { Header, Picture, Shape, Totals } from "./picture.js" */

/** @typedef {Shape & {key: number, part: Part, shown: number[], round: number}} Thing An object. `shown` glides after `pos`. */

const RATE_SECONDS = 3;

/** One server's share of the map. */
export class Part {
  colour = "";
  /** @type {Header | undefined} The latest; it outlasts a break, for the name. */
  header;
  /** @type {string | undefined} Why there is no picture. */
  trouble;
  /** @type {Thing[]} */
  things = [];
  /** @type {Thing[]} An observer, then what it sees, and so on. */
  links = [];
  #address;
  #byKey;
  #round = 0;
  /** @type {Totals[]} */
  #history = [];

  /** @param {string} address @param {Map<number, Thing>} byKey Shared by all parts. */
  constructor(address, byKey) {
    this.#address = address;
    this.#byKey = byKey;
  }

  get name() {
    return this.header?.name ?? this.#address;
  }

  /** The latest header, unless it is out of date. */
  get live() {
    return this.trouble ? undefined : this.header;
  }

  /** How much a total has grown each second, lately. @param {keyof Totals} total */
  rate(total) {
    const [first, last] = [this.#history[0], this.#history.at(-1)];
    return last && last !== first
      ? (last[total] - first[total]) / (last.seconds - first.seconds)
      : 0;
  }

  /** @param {Picture} picture */
  take(picture) {
    this.header = picture.header;
    this.trouble = undefined;
    this.#history.push(picture.header.totals);
    while (picture.header.totals.seconds - this.#history[1]?.seconds > RATE_SECONDS) {
      this.#history.shift();
    }
    this.#replaceThings(() => picture.readObjects((key) => this.#claim(key)));
    picture.readLinks((observer, key) => {
      const seen = this.#byKey.get(key);
      if (seen) this.links.push(this.things[observer], seen);
    });
  }

  /** @param {string} trouble */
  lose(trouble) {
    this.trouble = trouble;
    this.#history = [];
    this.clear();
  }

  clear() {
    this.#replaceThings(() => []);
  }

  /** @param {() => Thing[]} read */
  #replaceThings(read) {
    const former = this.things;
    this.#round++;
    this.things = read();
    this.links = [];
    for (const thing of former) {
      if (thing.part === this && thing.round !== this.#round) this.#byKey.delete(thing.key);
    }
    for (const thing of this.things) {
      if (thing.shown.length === 0) thing.shown = [...thing.pos];
    }
  }

  /** An object that comes from another server keeps its place on the screen. @param {number} key */
  #claim(key) {
    let thing = this.#byKey.get(key);
    if (!thing) {
      thing = {
        key,
        part: this,
        pos: [0, 0, 0],
        shown: [],
        aura: 0,
        box: undefined,
        streamed: false,
        round: 0,
      };
      this.#byKey.set(key, thing);
    }
    thing.part = this;
    thing.round = this.#round;
    return thing;
  }
}
