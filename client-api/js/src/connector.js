import { RefusedError } from "./errors.js";
import { Handover } from "./handover.js";
import { ServerList } from "./server-list.js";
import { WatchedSocket } from "./watched-socket.js";

/** @import { ConnectionError } from "./errors.js" */
/** @import { Message } from "./watched-socket.js" */
/** @import { Settings } from "./types.js" */

/**
 * @typedef {object} ConnectorHandler
 * @property {() => boolean} needsOldSession Whether a new session would lose anything.
 * @property {(welcome: Message, socket: WatchedSocket) => void} welcomed To be followed by `ready`.
 * @property {(welcome: Message, socket: WatchedSocket) => void} handedOver Nothing was missed.
 * @property {(message: Message) => void} received
 * @property {(cause: ConnectionError) => void} broke
 * @property {(cause: ConnectionError | RefusedError) => void} gaveUp
 */

/** Keeps a session open at one of the servers, whatever breaks. */
export class Connector {
  /** @type {WatchedSocket | Handover | undefined} Set while the client is caught up and may send. */
  output;
  secret;
  /** @type {WatchedSocket | undefined} */
  #socket;
  /** @type {Handover | undefined} */
  #handover;
  #servers;
  #settings;
  #handler;
  #everUp = false;
  #welcomed = false;
  /** Whether a hello went unanswered: a slow server may yet act on it and take the session. */
  #unansweredHello = false;
  #helloPending = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #pause;
  /** @type {(() => void) | undefined} Set once `stop` was called. */
  #onStopped;

  /**
   * @param {string[]} urls
   * @param {Settings & {keepAliveMs: number, firstRetryMs: number, longestRetryMs: number}} settings
   * @param {ConnectorHandler} handler
   */
  constructor(urls, settings, handler) {
    this.#servers = new ServerList(urls, settings);
    this.#settings = settings;
    this.#handler = handler;
    this.secret = settings.resume;
  }

  dial() {
    this.#welcomed = false;
    this.#socket = this.#open(this.#servers.current, (socket) => this.#greet(socket));
  }

  ready() {
    this.output = this.#socket;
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
    const way = this.output ?? this.#socket;
    this.output = undefined;
    return new Promise((resolve) => {
      this.#onStopped = resolve;
      if (!way) resolve();
      else if (sayBye && this.#welcomed) way.send('{"op":"bye"}');
      else way.end("was left");
    });
  }

  /** @param {string} url @param {(socket: WatchedSocket) => void} onOpen */
  #open(url, onOpen) {
    /** @type {WatchedSocket} */
    const socket = new WatchedSocket(url, this.#settings, {
      onOpen: () => onOpen(socket),
      onMessage: (message) => {
        if (message.op === "welcome") this.#helloPending = false;
        if (!this.#handover?.takes(message, socket)) this.#receive(message, socket);
      },
      onEnd: (cause) => (this.#handover ? this.#handover.ended(cause, socket) : this.#ended(cause)),
    });
    return socket;
  }

  /** @param {Message} redirect @param {WatchedSocket} old */
  #handOver({ host, port }, old) {
    const next = this.#open(this.#servers.urlOf(host, port), () => this.#hold());
    /** @param {WatchedSocket} socket @param {string[]} held */
    const goOn = (socket, held) => {
      this.#handover = undefined;
      this.#servers.moveTo(socket.url);
      this.#socket = socket;
      if (!this.#onStopped) this.output = socket;
      held.forEach((text) => socket.send(text));
    };
    this.#handover = new Handover(old, next, {
      hasObjects: () => this.#handler.needsOldSession(),
      greet: () => {
        this.#servers.moveTo(next.url);
        this.#greet(next);
      },
      stay: (held) => goOn(old, held),
      arrive: ([welcome, ...early], held) => {
        this.secret = welcome.resume;
        this.#handler.handedOver(welcome, next);
        goOn(next, held);
        early.forEach((message) => this.#receive(message, next));
      },
      fail: (cause) => {
        this.#handover = undefined;
        this.#ended(cause);
      },
    });
  }

  #hold() {
    if (!this.output) return;
    this.output = this.#handover;
    this.#handover?.offer();
  }

  /** @param {WatchedSocket} socket */
  async #greet(socket) {
    const { token: source, linger, timeout, flush, budget } = this.#settings;
    try {
      const token = await (typeof source === "function" ? source() : source);
      const resume = this.secret;
      this.#unansweredHello ||= this.#helloPending;
      this.#helloPending = resume !== undefined;
      socket.send(
        JSON.stringify({ op: "hello", version: 1, token, resume, linger, timeout, flush, budget }),
      );
    } catch (error) {
      socket.end(`was left for want of a token (${error})`);
    }
  }

  /** @param {Message} message @param {WatchedSocket} socket */
  #receive(message, socket) {
    if (this.#onStopped) return;
    if (message.op === "redirect") {
      if (this.output && !this.#handover) this.#handOver(message, socket);
    } else if (this.#welcomed) {
      this.#handler.received(message);
    } else if (message.op === "error") {
      socket.end("refused the hello");
    } else if (message.op === "welcome") {
      const forgotten = this.secret !== undefined && message.resume !== this.secret;
      if (forgotten && this.#handler.needsOldSession() && this.#servers.shouldAskOthers()) {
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
    const wasUp = this.output !== undefined;
    this.output = this.#socket = undefined;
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
   * Whether to stop reconnecting. After the welcome, `unauthorized` means that another client took
   * the session, and reconnecting would evict that one in turn.
   * @param {RefusedError} refusal
   */
  #isFinal({ code }) {
    if (!this.#welcomed) return code === "unauthorized" || code === "invalid";
    if (code !== "unauthorized") return false;
    const byItself = this.#unansweredHello;
    this.#unansweredHello = false;
    return !byItself;
  }
}
