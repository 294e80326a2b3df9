import { PimsClient } from "pims-client";
import { socketUrl, token } from "./address.js";
import { DIRECTIONS } from "./gestures.js";
import { glide, glideShare } from "./glide.js";
import { keyOf } from "./picture.js";

/** @import { Camera } from "./camera.js" */

const SPEED = 40;
const PUBLISH_EVERY_MS = 50;
const LONGEST_STEP_MS = 250;

/** An object that the person at the page steers, through an ordinary client. */
export class Visitor {
  aura = 60;
  /** @type {number[] | undefined} Where it is walking to. */
  goal;
  #id = "";
  #client;
  #unpublishedMs = 0;
  /** @type {Set<string>} */
  #keysDown = new Set();
  /** @type {Map<string, {key: number, name: string, shown: number[]}>} */
  #seen = new Map();
  #listening = new AbortController();

  /** @param {number[]} pos @param {(reason: string) => void} onLost */
  constructor(pos, onLost) {
    this.pos = [...pos];
    this.#client = new PimsClient(socketUrl("ws"), {
      token,
      linger: 0,
      onEnter: (_, { id, name, pos }) =>
        this.#seen.set(id, { key: keyOf(id), name, shown: [...pos] }),
      onLeave: (_, { id }) => this.#seen.delete(id),
      onDisconnect: ({ message }) => onLost(message),
      onClose: ({ message }) => onLost(message),
    });
  }

  get seen() {
    return [...this.#seen.values()];
  }

  /** Resolves to its key on the map. @param {string} world */
  async enter(world) {
    const { signal } = this.#listening;
    addEventListener("keydown", ({ code }) => this.#keysDown.add(code), { signal });
    addEventListener("keyup", ({ code }) => this.#keysDown.delete(code), { signal });
    addEventListener("blur", () => this.#keysDown.clear(), { signal });
    await this.#client.connect();
    const { pos, aura } = this;
    this.#id = await this.#client.register({ name: "visitor", world, pos, aura, maxSpeed: SPEED });
    return keyOf(this.#id);
  }

  leave() {
    this.#listening.abort();
    return this.#client.close();
  }

  /** @param {number} elapsedMs @param {Camera} camera Says which way is right and up. */
  step(elapsedMs, camera) {
    const way = this.#way(camera);
    const length = Math.hypot(...way);
    const stride = Math.min(
      (SPEED * Math.min(elapsedMs, LONGEST_STEP_MS)) / 1000,
      this.goal ? length : Infinity,
    );
    if (length > 0) this.pos = this.pos.map((value, axis) => value + (way[axis] * stride) / length);

    this.#unpublishedMs += elapsedMs;
    if (this.#id && this.#unpublishedMs >= PUBLISH_EVERY_MS) {
      this.#unpublishedMs = 0;
      this.#client.move({ id: this.#id, pos: this.pos });
    }

    for (const [id, { shown }] of this.#seen) {
      glide(shown, this.#client.view.get(id)?.pos ?? shown, glideShare(elapsedMs));
    }
  }

  /** @param {Camera} camera */
  #way({ across, up }) {
    const way = [0, 0, 0];
    for (const code of this.#keysDown) {
      const direction = DIRECTIONS[code];
      if (direction) {
        this.goal = undefined;
        way[across] += direction[0];
        way[up] += direction[1];
      }
    }
    return this.goal?.map((value, axis) => value - this.pos[axis]) ?? way;
  }
}
