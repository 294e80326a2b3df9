import { ConnectionError, RefusedError } from "./errors.js";

/** @import { Message } from "./watched-socket.js" */

/**
 * @typedef {object} Request
 * @property {(req: number) => string} write Called again for each connection that the request is sent on.
 * @property {(answer: Message) => void} resolve
 * @property {(error: Error) => void} reject
 */

/** Numbers of the client's own requests. The application's count from 1. */
export const [REMOVAL, CAUGHT_UP, HANDOVER] = [-1, -2, -3];

/** The commands that wait for an answer. They outlast a connection, until their time is up. */
export class PendingRequests {
  /** @type {Map<number, Request & {timer: ReturnType<typeof setTimeout>}>} */
  #waiting = new Map();
  #last = 0;
  #timeoutMs;
  #onTimeout;

  /** @param {number} timeoutMs @param {() => void} onTimeout */
  constructor(timeoutMs, onTimeout) {
    this.#timeoutMs = timeoutMs;
    this.#onTimeout = onTimeout;
  }

  /** Returns the text to send. @param {Request} request */
  add(request) {
    const req = ++this.#last;
    const text = request.write(req);
    const expire = () => {
      this.#take(req)?.reject(new ConnectionError(`no answer in ${this.#timeoutMs} ms`));
      this.#onTimeout();
    };
    this.#waiting.set(req, { ...request, timer: setTimeout(expire, this.#timeoutMs) });
    return text;
  }

  /** The text of each waiting request, oldest first. */
  rewrite() {
    return Array.from(this.#waiting, ([req, request]) => request.write(req));
  }

  /** Returns whether the message was the answer to one. @param {Message} message */
  answer(message) {
    const request = this.#take(message.req);
    if (message.op === "error") request?.reject(new RefusedError(message.code, message.message));
    else request?.resolve(message);
    return request !== undefined;
  }

  /** @param {Error} error */
  rejectAll(error) {
    for (const req of this.#waiting.keys()) this.#take(req)?.reject(error);
  }

  /** @param {number} req */
  #take(req) {
    const request = this.#waiting.get(req);
    this.#waiting.delete(req);
    clearTimeout(request?.timer);
    return request;
  }
}
