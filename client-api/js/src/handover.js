import { RefusedError } from "./errors.js";
import { HANDOVER } from "./requests.js";

/** @import { ConnectionError } from "./errors.js" */
/** @import { Message, WatchedSocket } from "./watched-socket.js" */

/** After this many messages from the new server, the old one is taken to be stuck. */
const MOST_EARLY = 1 << 20;

/**
 * @typedef {object} HandoverHost It is told of one outcome: `stay`, `arrive` or `fail`.
 * @property {() => boolean} hasObjects
 * @property {() => void} greet Says hello to the new server.
 * @property {(held: string[]) => void} stay
 * @property {(early: Message[], held: string[]) => void} arrive The first message is the welcome.
 * @property {(cause: ConnectionError) => void} fail Both connections have ended.
 */

/** Moves a session to another server so that no delivery falls between the two connections. */
export class Handover {
  /** About how many bytes are held. */
  backlog = 0;
  /** @type {string[]} */
  #held = [];
  /** @type {Message[]} What the new server says before the old one has finished. */
  #early = [];
  #old;
  #next;
  #host;
  #offered = false;
  #greeted = false;
  #oldFinished = false;
  #over = false;

  /** @param {WatchedSocket} old @param {WatchedSocket} next @param {HandoverHost} host */
  constructor(old, next, host) {
    this.#old = old;
    this.#next = next;
    this.#host = host;
  }

  /** @param {string} text */
  send(text) {
    this.#held.push(text);
    this.backlog += text.length;
  }

  /** @param {string} what */
  end(what) {
    this.#old.end(what);
    this.#next.end(what);
  }

  /** Asks the old server for a handover. From now on, commands must go through `send`. */
  offer() {
    this.#offered = true;

    this.#old.send(JSON.stringify({ op: "handover", req: HANDOVER }));
  }

  /** Returns false for a message that is not the handover's. @param {Message} message @param {WatchedSocket} from */
  takes(message, from) {
    if (from === this.#next) {
      this.#takeEarly(message);
    } else if (message.req !== HANDOVER) {
      return false;
    } else if (message.op === "ok") {
      this.#greeted = true;
      this.#host.greet();
    } else {
      this.#stay();
    }
    return true;
  }

  /** @param {ConnectionError} cause @param {WatchedSocket} which */
  ended(cause, which) {
    if (this.#over) return;
    const takenOver = cause.cause instanceof RefusedError && cause.cause.code === "unauthorized";
    if (which === this.#old && this.#greeted && (takenOver || !this.#host.hasObjects())) {
      this.#oldFinished = true;
      this.#arriveIfReady();
    } else if (which === this.#next && !this.#offered) {
      this.#stay();
    } else {
      this.#over = true;
      this.end("was left");
      this.#host.fail(cause);
    }
  }

  /** @param {Message} message */
  #takeEarly(message) {
    const first = this.#early.length === 0;
    if (first && message.op !== "welcome" && message.op !== "error") return;
    this.#early.push(message);
    if (this.#early.length > MOST_EARLY || (first && message.op === "error")) {
      this.#next.end("could not take over");
    } else if (first && !this.#host.hasObjects()) {
      // With no objects to take over, the old server would never hang up by itself.
      this.#old.send('{"op":"bye"}');
      this.#arriveIfReady();
    } else if (first && message.objects.length === 0 && !this.#oldFinished) {
      this.#next.send('{"op":"bye"}');
      this.#stay();
    } else if (first) {
      this.#arriveIfReady();
    }
  }

  #arriveIfReady() {
    if (!this.#oldFinished || this.#early.length === 0) return;
    this.#over = true;
    this.#host.arrive(this.#early, this.#held);
  }

  #stay() {
    this.#over = true;
    this.#next.end("was left");
    this.#host.stay(this.#held);
  }
}
