// The messages of /map/feed, as PictureEncoder.java and MapSnapshot.java write them.

export const VERSION = 1;

const STREAMED = 1;
const BOXED = 2;

/** @typedef {Record<"seconds" | "moves" | "updates" | "records" | "dropped" | "ticks" | "tickSeconds", number>} Totals */

/**
 * @typedef {object} Detail
 * @property {number} key
 * @property {string} id
 * @property {string} name
 * @property {string} type
 * @property {number} maxSpeed
 * @property {number} pai
 * @property {{kind: string, emits: number | null, senses: number | null}[]} kinds
 * @property {number} seenCount
 * @property {{key: number, id: string, name: string}[]} sees
 * @property {{instance: string, tier: "DISCOVERY" | "COLLISION_WINDOW" | "INTERACTION", aubvSeconds: number | null}[]} toward
 */

/**
 * @typedef {object} Header
 * @property {string} name
 * @property {string} instance
 * @property {number} ftSeconds
 * @property {number} peers
 * @property {number} clients
 * @property {Totals} totals
 * @property {{name: string, objects: number}[]} worlds
 * @property {string} world
 * @property {number} objects
 * @property {boolean} complete
 * @property {Detail | null} detail
 */

/** @typedef {{pos: number[], aura: number, box: number[] | undefined, streamed: boolean}} Shape */

/** One server's objects in one world, and what they see. Read the objects first, then the links. */
export class Picture {
  #data;
  #at;

  /** @param {ArrayBuffer} message */
  constructor(message) {
    this.#data = new DataView(message);
    const length = this.#data.getInt32(0);
    /** @type {Header} */
    this.header = JSON.parse(new TextDecoder().decode(new Uint8Array(message, 4, length)));
    this.#at = 4 + length;
  }

  /**
   * Writes each object into the shape that is kept for its key.
   * @template {Shape} T
   * @param {(key: number) => T} shapeFor
   */
  readObjects(shapeFor) {
    return Array.from({ length: this.header.objects }, () => {
      const shape = shapeFor(this.#double());
      for (let axis = 0; axis < 3; axis++) shape.pos[axis] = this.#double();
      shape.aura = this.#float();
      const flags = this.#data.getUint8(this.#at++);
      shape.streamed = (flags & STREAMED) !== 0;
      shape.box = flags & BOXED ? [this.#float(), this.#float(), this.#float()] : undefined;
      return shape;
    });
  }

  /** @param {(observerIndex: number, seenKey: number) => void} onLink */
  readLinks(onLink) {
    while (this.#at < this.#data.byteLength) {
      onLink(this.#data.getInt32((this.#at += 4) - 4), this.#double());
    }
  }

  #double() {
    return this.#data.getFloat64((this.#at += 8) - 8);
  }

  #float() {
    return this.#data.getFloat32((this.#at += 4) - 4);
  }
}

/** The number that stands for an id in pictures. @param {string} id */
export function keyOf(id) {
  let hash = 0xcbf29ce484222325n;
  for (const letter of id) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(letter.charCodeAt(0))) * 0x100000001b3n);
  }
  return Number(BigInt.asUintN(53, hash ^ (hash >> 53n)));
}
