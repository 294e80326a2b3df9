/** @import { Thing } from "./part.js" */

const LEAST_SCALE = 1e-14;
const MOST_SCALE = 1e6;
const FIT_PADDING_PX = 40;

/** Which part of which plane is on the screen. The second axis points up. */
export class Camera {
  width = 1;
  height = 1;
  /** Pixels for each unit. */
  scale = 1;
  centre = [0, 0, 0];
  across = 0;
  up = 1;
  /** @type {{min: number[], max: number[]} | undefined} What it keeps in view, until it is moved. */
  #fitted;

  constructor() {
    this.fit();
  }

  /** @param {readonly number[]} pos */
  x(pos) {
    return (pos[this.across] - this.centre[this.across]) * this.scale + this.width / 2;
  }

  /** @param {readonly number[]} pos */
  y(pos) {
    return (this.centre[this.up] - pos[this.up]) * this.scale + this.height / 2;
  }

  /** The point under a pixel. @param {number} x @param {number} y */
  pointAt(x, y) {
    const pos = [...this.centre];
    pos[this.across] += (x - this.width / 2) / this.scale;
    pos[this.up] -= (y - this.height / 2) / this.scale;
    return pos;
  }

  /** The ranges on the screen, by the names of their axes. */
  get window() {
    const [min, max] = [this.pointAt(0, this.height), this.pointAt(this.width, 0)];
    return Object.fromEntries(
      [this.across, this.up].map((axis) => ["xyz"[axis], { min: min[axis], max: max[axis] }]),
    );
  }

  /** @param {readonly number[]} pos */
  lookAt(pos, scale = this.scale) {
    this.#fitted = undefined;
    this.centre = [...pos];
    this.scale = clamp(scale);
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.lookAt(this.pointAt(this.width / 2 - dx, this.height / 2 - dy));
  }

  /** Keeps the point under that pixel in place. @param {number} factor */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.lookAt(this.pointAt(x, y), this.scale * factor);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Makes the camera keep everything passed to {@link include} on the screen. */
  fit() {
    this.#fitted = { min: Array(3).fill(Infinity), max: Array(3).fill(-Infinity) };
  }

  /** The view only widens, or it would shake with the outermost objects. @param {Iterable<Thing>} things */
  include(things) {
    if (!this.#fitted) return;
    const { min, max } = this.#fitted;
    let smallestAura = Infinity;
    for (const { pos, aura } of things) {
      smallestAura = Math.min(smallestAura, aura || Infinity);
      for (let axis = 0; axis < 3; axis++) {
        min[axis] = Math.min(min[axis], pos[axis]);
        max[axis] = Math.max(max[axis], pos[axis]);
      }
    }
    if (min[0] > max[0]) return;
    const margin = smallestAura < Infinity ? 2 * smallestAura : 1;
    const scaleFor = (/** @type {number} */ axis, /** @type {number} */ pixels) =>
      (pixels - 2 * FIT_PADDING_PX) / (max[axis] - min[axis] + margin);
    this.centre = min.map((low, axis) => (low + max[axis]) / 2);
    this.scale = clamp(Math.min(scaleFor(this.across, this.width), scaleFor(this.up, this.height)));
  }
}

/** @param {number} scale */
function clamp(scale) {
  return Math.min(Math.max(scale, LEAST_SCALE), MOST_SCALE);
}
