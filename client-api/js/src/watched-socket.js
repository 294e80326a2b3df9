import { ConnectionError, RefusedError } from "./errors.js";

/** @typedef {Record<string, any>} Message One object of the JSON protocol. */

/** One WebSocket. It ends itself if the server falls silent, which a browser would never notice. */
export class WatchedSocket {
  #socket;
  #onEnd;
  #watch;
  #welcomed = false;
  #heardAt = performance.now();
  #sentAt = performance.now();
  /** @type {number | undefined} */
  #pingedAt;
  /** @type {RefusedError | undefined} A server gives its reason just before it hangs up. */
  #lastError;

  /**
   * @param {string} url
   * @param {{keepAliveMs: number, timeout?: number}} settings
   * @param {{onOpen(): void, onMessage(message: Message): void, onEnd(cause: ConnectionError): void}} handler
   */
  constructor(url, { keepAliveMs, timeout }, { onOpen, onMessage, onEnd }) {
    this.url = url;
    this.#onEnd = onEnd;
    this.#socket = new WebSocket(url);
    let opened = false;
    this.#socket.onopen = () => {
      opened = true;
      onOpen();
    };
    this.#socket.onmessage = ({ data }) => {
      const message = this.#parse(data);
      if (message) onMessage(message);
    };
    // A browser hides from the page why a connection failed.
    this.#socket.onclose = () =>
      this.end(opened ? "closed the connection" : "is down, or does not allow this page's origin");
    const beatMs = timeout ? (timeout * 1000) / 3 : Infinity;
    const check = () => this.#check(keepAliveMs, beatMs);
    this.#watch = setInterval(check, Math.min(keepAliveMs, beatMs) / 2);
  }

  /** Bytes that wait to be sent. */
  get backlog() {
    return this.#socket.bufferedAmount;
  }

  /** @param {string} text */
  send(text) {
    if (this.#socket.readyState === WebSocket.OPEN) {
      this.#sentAt = performance.now();
      this.#socket.send(text);
    }
  }

  /** Hangs up and tells the handler, once. @param {string} what What the server did or failed to do. */
  end(what) {
    if (!this.#socket.onclose) return;
    this.#socket.onopen = this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    clearInterval(this.#watch);
    const cause = this.#lastError;
    const message = `${this.url} ${what}${cause ? `: ${cause.message}` : ""}`;
    this.#onEnd(new ConnectionError(message, { cause }));
  }

  /** @param {string} text @returns {Message | undefined} */
  #parse(text) {
    this.#heardAt = performance.now();
    this.#pingedAt = undefined;
    try {
      const message = JSON.parse(text);
      this.#welcomed ||= message.op === "welcome";
      const unasked = message.op === "error" && message.req === undefined;
      this.#lastError = unasked ? new RefusedError(message.code, message.message) : undefined;
      return message;
    } catch {
      this.end("does not speak the JSON protocol");
      return undefined;
    }
  }

  /** @param {number} keepAliveMs @param {number} beatMs */
  #check(keepAliveMs, beatMs) {
    const now = performance.now();
    // Time the ping, not the silence: a hidden tab's timers may have slept through that.
    if (this.#pingedAt !== undefined && now - this.#pingedAt >= keepAliveMs) {
      this.end("has stopped answering");
    } else if (this.#pingedAt === undefined && now - this.#heardAt >= keepAliveMs) {
      this.#pingedAt = now;
      if (this.#welcomed) this.send('{"op":"ping"}');
    } else if (this.#welcomed && now - this.#sentAt >= beatMs) {
      this.send('{"op":"ping"}');
    }
  }
}
