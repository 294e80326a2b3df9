import { copyPayload, withWirePayload } from "./payload.js";

/** @import { Situation, Vector } from "./types.js" */

const FIELDS = /** @type {const} */ (["pos", "state", "heading"]);

/** The client's objects, and the last move of each, to send again on a new connection. */
export class OwnObjects {
  /** @type {Set<string>} */
  ids = new Set();
  /** @type {Map<string, {situation: Situation, setAt: Record<string, number>}>} */
  #moved = new Map();
  /** @type {Set<string>} */
  #unsent = new Set();
  #clock = 0;

  /** @param {string} id */
  remove(id) {
    this.ids.delete(id);
    this.#moved.delete(id);
    this.#unsent.delete(id);
  }

  /**
   * The fields that were ever moved, as copies: the program can reach them through the view.
   * @param {string} id
   * @returns {Situation}
   */
  situationOf(id) {
    const { pos, state, heading } = this.#moved.get(id)?.situation ?? {};
    return {
      ...(pos && { pos: [...pos] }),
      ...(state !== undefined && { state: copyPayload(state) }),
      ...(heading && { heading: [...heading] }),
    };
  }

  /** A point in the order of moves, for `unlessMovedSince`. */
  now() {
    return ++this.#clock;
  }

  /** Keeps a copy, as callers reuse their arrays. @param {string} id @param {Situation} given */
  set(id, { pos, state, heading }, time = this.now()) {
    const moved = this.#moved.get(id) ?? { situation: {}, setAt: {} };
    this.#moved.set(id, moved);
    const { situation, setAt } = moved;
    if (pos) [situation.pos, setAt.pos] = [threeAxes(pos), time];
    if (heading) [situation.heading, setAt.heading] = [threeAxes(heading), time];
    if (state !== undefined) [situation.state, setAt.state] = [copyPayload(state), time];
  }

  /**
   * Leaves out the fields that a later move has set.
   * @template {Situation} T
   * @param {string} id @param {T} fields @param {number} time
   */
  unlessMovedSince(id, fields, time) {
    const kept = { ...fields };
    for (const field of FIELDS) {
      if ((this.#moved.get(id)?.setAt[field] ?? 0) > time) delete kept[field];
    }
    return kept;
  }

  get hasUnsent() {
    return this.#unsent.size > 0;
  }

  /** @param {Iterable<string>} ids */
  markUnsent(ids) {
    for (const id of ids) if (this.#moved.has(id)) this.#unsent.add(id);
  }

  /** The unsent moves in wire form. They are teleports, as their paths are not known. */
  takeUnsent() {
    const moves = Array.from(this.#unsent, (id) =>
      withWirePayload({ id, ...this.situationOf(id), teleport: true }, "state"),
    );
    this.#unsent.clear();
    return moves;
  }

  /** Removes the objects that are not in `kept`, and returns their ids. @param {Set<string>} kept */
  keepOnly(kept) {
    const gone = [...this.ids].filter((id) => !kept.has(id));
    gone.forEach((id) => this.remove(id));
    return gone;
  }
}

/** @param {Vector} vector */
function threeAxes([x, y, z = 0]) {
  return [x, y, z];
}
