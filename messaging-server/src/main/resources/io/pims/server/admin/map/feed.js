import { token } from "./address.js";
import { Picture, VERSION } from "./picture.js";

const ASK_EVERY_MS = 100;
const RETRY_MS = 2000;
const PATIENCE_MS = 10_000;

/** @typedef {{world: string, selected?: number, window?: object}} Question */

/**
 * @typedef {object} Reader
 * @property {() => Question} question
 * @property {(picture: Picture) => void} onPicture
 * @property {(reason: string) => void} onTrouble
 */

/** Asks one server for picture after picture, never two at once, and none for a hidden page. */
export class Feed {
  #url;
  #reader;
  /** @type {WebSocket | undefined} */
  #socket;
  #waiting = false;
  #triedAt = -Infinity;

  /** @param {string} url @param {Reader} reader */
  constructor(url, reader) {
    this.#url = url;
    this.#reader = reader;
    this.#step();
    setInterval(() => this.#step(), ASK_EVERY_MS);
    // A page that is kept for the Back button would keep one of the server's watcher slots.
    addEventListener("pagehide", () => this.#hangUp("reconnecting"));
  }

  #step() {
    const waitedMs = performance.now() - this.#triedAt;
    if (document.hidden) return;
    if (!this.#socket) {
      if (waitedMs > RETRY_MS) this.#connect();
    } else if (!this.#waiting) {
      this.#ask();
    } else if (waitedMs > PATIENCE_MS) {
      this.#hangUp("does not answer");
    }
  }

  #connect() {
    const socket = (this.#socket = new WebSocket(this.#url));
    this.#beginWait();
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.#ask();
    socket.onmessage = ({ data }) => {
      this.#waiting = false;
      this.#reader.onPicture(new Picture(data));
    };
    socket.onclose = ({ reason }) =>
      this.#hangUp(reason || "is down, out of this browser's reach, or needs --allow-origin");
  }

  #ask() {
    this.#beginWait();
    this.#socket?.send(JSON.stringify({ version: VERSION, token, ...this.#reader.question() }));
  }

  #beginWait() {
    this.#waiting = true;
    this.#triedAt = performance.now();
  }

  /** @param {string} reason */
  #hangUp(reason) {
    if (this.#socket) {
      this.#socket.onclose = null;
      this.#socket.close();
    }
    this.#socket = undefined;
    this.#reader.onTrouble(reason);
  }
}
