import { writeSplit } from "./commands.js";
import { CAUGHT_UP, REMOVAL } from "./requests.js";
import { View } from "./view.js";

/** @import { OwnObjects } from "./own-objects.js" */
/** @import { Message, WatchedSocket } from "./watched-socket.js" */

/** Further events during a catch-up are dropped, and `onGap` reports that. */
const MOST_EVENTS = 10_000;

/** What a new connection says until it is up to date, kept from the application meanwhile. */
export class CatchUp {
  /** @type {Message[]} */
  events = [];
  #socket;

  /**
   * @param {Message} welcome
   * @param {WatchedSocket} socket
   * @param {OwnObjects} own
   */
  constructor(welcome, socket, own) {
    this.server = /** @type {string} */ (welcome.server);
    this.ids = new Set(/** @type {string[]} */ (welcome.objects));
    this.view = new View(own, {});
    this.#socket = socket;
  }

  /**
   * Brings the server up to date, and asks for a sync that marks the end of the view.
   * @param {OwnObjects} own
   * @param {number} mostBytes
   */
  begin(own, mostBytes) {
    // Remove objects whose `registered` was lost: their request is sent again, or has failed.
    const orphans = [...this.ids].filter((id) => !own.ids.has(id));
    own.markUnsent(this.ids);
    const moves = own.takeUnsent().filter(({ id }) => this.ids.has(/** @type {string} */ (id)));
    [
      ...writeSplit({ op: "deregister", req: REMOVAL }, "ids", orphans, mostBytes),
      ...writeSplit({ op: "move" }, "moves", moves, mostBytes),
      JSON.stringify({ op: "sync", req: CAUGHT_UP }),
    ].forEach((text) => this.#socket.send(text));
  }

  /** Returns whether the view is complete. @param {Message} message */
  take(message) {
    if (message.op === "error" && message.req !== undefined) {
      this.#socket.end(`could not resume (${message.message})`);
    } else if (message.op === "event" || message.op === "error") {
      if (this.events.length < MOST_EVENTS) this.events.push(message);
    } else {
      this.view.apply(message);
    }
    return message.op === "ok" && message.req === CAUGHT_UP;
  }
}
