import { RefusedError } from "./errors.js";
import { Servers } from "./servers.js";
import { Socket } from "./socket.js";

/** @import { ConnectionError } from "./errors.js" */
/** @import { Message } from "./socket.js" */
/** @import { Settings } from "./types.js" */

/**
 * @typedef {object} LinkHandler
 * @property {() => boolean} wantsItsSession Whether a new session would lose anything.
 * @property {(welcome: Message, socket: Socket) => void} welcomed To be followed by `ready`.
 * @property {(message: Message) => void} received
 * @property {(cause: ConnectionError) => void} broke
 * @property {(cause: ConnectionError | RefusedError) => void} gaveUp
 */

/** Keeps a session open at one of the servers, whatever breaks. */
export class Link {
  /** @type {Socket | undefined} Set while the client is caught up and may send. */
  up;
  secret;
  /** @type {Socket | undefined} */
  #socket;
  #servers;
  #settings;
  #handler;
  #everUp = false;
  #welcomed = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #pause;
  /** @type {(() => void) | undefined} Set once the link is stopping. */
  #onStopped;

  /**
   * @param {string[]} urls
   * @param {Settings & {keepAliveMs: number, firstRetryMs: number, longestRetryMs: number}} settings
   * @param {LinkHandler} handler
   */
  constructor(urls, settings, handler) {
    this.#servers = new Servers(urls, settings);
    this.#settings = settings;
    this.#handler = handler;
    this.secret = settings.resume;
  }

  dial() {
    this.#welcomed = false;
    const socket = new Socket(this.#servers.current, this.#settings, {
      onOpen: () => this.#greet(socket),
      onMessage: (message) => this.#receive(message, socket),
      onEnd: (cause) => this.#ended(cause),
    });
    this.#socket = socket;
  }

  ready() {
    this.up = this.#socket;
    this.#everUp = true;
    this.#servers.connected();
  }

  /**
   * Resolves once the connection has ended.
   * @param {boolean} sayBye
   * @returns {Promise<void>}
   */
  stop(sayBye) {
    clearTimeout(this.#pause);
    this.up = undefined;
    return new Promise((resolve) => {
      this.#onStopped = resolve;
      if (!this.#socket) resolve();
      else if (sayBye && this.#welcomed) this.#socket.send('{"op":"bye"}');
      else this.#socket.end("was left");
    });
  }

  /** @param {Socket} socket */
  async #greet(socket) {
    const { token: source, linger, timeout, flush, budget } = this.#settings;
    try {
      const token = await (typeof source === "function" ? source() : source);
      const resume = this.secret;
      socket.send(
        JSON.stringify({ op: "hello", version: 1, token, resume, linger, timeout, flush, budget }),
      );
    } catch (error) {
      socket.end(`was left for want of a token (${error})`);
    }
  }

  /** @param {Message} message @param {Socket} socket */
  #receive(message, socket) {
    if (this.#onStopped) return;
    if (this.#welcomed) {
      this.#handler.received(message);
    } else if (message.op === "error") {
      socket.end("refused the hello");
    } else if (message.op === "welcome") {
      const forgotten = this.secret !== undefined && message.resume !== this.secret;
      if (forgotten && this.#handler.wantsItsSession() && this.#servers.shouldAskOthers()) {
        socket.send('{"op":"bye"}');
        socket.end("does not have the session");
      } else {
        this.#welcomed = true;
        this.secret = message.resume;
        this.#handler.welcomed(message, socket);
      }
    }
  }

  /** @param {ConnectionError} cause */
  #ended(cause) {
    const wasUp = this.up !== undefined;
    this.up = this.#socket = undefined;
    if (this.#onStopped) return this.#onStopped();
    if (wasUp) this.#servers.broke();
    else this.#servers.failed();
    if (cause.cause instanceof RefusedError && this.#isFinal(cause.cause)) {
      this.#handler.gaveUp(cause.cause);
    } else if (!this.#everUp && this.#servers.allFailed) {
      this.#handler.gaveUp(cause);
    } else {
      const pauseMs = this.#everUp ? this.#servers.nextPauseMs() : 0;
      this.#pause = setTimeout(() => this.dial(), pauseMs);
      if (wasUp) this.#handler.broke(cause);
    }
  }

  /**
   * `unauthorized` also means that another client took the session, which is not to be fought over.
   * @param {RefusedError} refusal
   */
  #isFinal({ code }) {
    return code === "unauthorized" || (!this.#welcomed && code === "invalid");
  }
}
