import { CatchUp } from "./catch-up.js";
import { write, writeSplit } from "./commands.js";
import { ConnectionError, RefusedError } from "./errors.js";
import { Connector } from "./connector.js";
import { OwnObjects } from "./own-objects.js";
import { readPayload } from "./payload.js";
import { CAUGHT_UP, PendingRequests } from "./requests.js";
import { View } from "./view.js";

/** @import { Message, WatchedSocket } from "./watched-socket.js" */
/** @import { FullSettings } from "./options.js" */
/** @import { Listener } from "./types.js" */

/** Past this backlog, moves wait here, where newer ones overwrite them. */
export const BUSY_BYTES = 1 << 20;
const BUSY_RETRY_MS = 50;

/** Everything of a client that outlasts a connection. */
export class Session {
  own = new OwnObjects();
  /** @type {Set<string>} Objects whose removal is asked for, and so is no loss. */
  leaving = new Set();
  /** @type {string | undefined} The name of the server that was last caught up with. */
  server;
  /** @type {string | undefined} The object whose region the client keeps to. */
  lead;
  /** @type {Error | undefined} */
  closedBy;
  #settings;
  #listener;
  #requests;
  /** @type {CatchUp | undefined} */
  #catchUp;
  /** @type {View | undefined} What a server that has just taken over has described so far. */
  #confirmed;
  /** @type {{resolve(): void, reject(error: Error): void} | undefined} */
  #connecting;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /** @param {string[]} urls @param {FullSettings} settings @param {Listener} listener */
  constructor(urls, settings, listener) {
    this.#settings = settings;
    this.#listener = listener;
    this.view = new View(this.own, listener);
    // Reconnect after a timeout: only a new welcome tells whether the request took effect.
    const hangUp = () => this.connector.output?.end("left a request unanswered");
    this.#requests = new PendingRequests(settings.answerTimeoutMs, hangUp);
    this.connector = new Connector(urls, settings, {
      needsOldSession: () => this.server === undefined || this.own.ids.size > 0,
      welcomed: (welcome, socket) => this.#welcomed(welcome, socket),
      handedOver: (welcome, socket) => this.#handedOver(welcome, socket),
      received: (message) => this.#receive(message),
      broke: (cause) => this.#broke(cause),
      gaveUp: (cause) => {
        if (this.server !== undefined) listener.onClose?.(cause);
        this.close(cause, false);
      },
    });
  }

  /** @returns {Promise<void>} */
  connect() {
    return new Promise((resolve, reject) => {
      this.requireOpen();
      this.#connecting = { resolve, reject };
      this.connector.dial();
    });
  }

  requireOpen() {
    if (this.closedBy) throw new ConnectionError("the client is closed", { cause: this.closedBy });
  }

  /**
   * @template T
   * @param {() => Message} command
   * @param {(answer: Message) => T} onAnswer Runs before the next message is taken.
   * @returns {Promise<T>}
   */
  request(command, onAnswer) {
    return new Promise((resolve, reject) => {
      this.requireOpen();
      const text = this.#requests.add({
        write: (req) => write({ ...command(), req }, this.#settings.maxMessageBytes),
        resolve: (answer) => resolve(onAnswer(answer)),
        reject,
      });
      this.sendInOrder(text);
    });
  }

  /** Sends the waiting moves, then `text`. Does nothing without a connection. @param {string} text */
  sendInOrder(text) {
    this.#sendUnsent();
    this.connector.output?.send(text);
  }

  /** @param {Message[]} moves Already kept in `own`. */
  sendMoves(moves) {
    const socket = this.connector.output;
    if (socket && socket.backlog < BUSY_BYTES) {
      this.#sendUnsent();
      this.#send(socket, moves);
    } else {
      this.own.markUnsent(moves.map((move) => move.id));
      this.#retryWhileBusy();
    }
  }

  /** @param {Error} cause @param {boolean} sayBye */
  close(cause, sayBye) {
    this.#sendUnsent();
    this.closedBy = cause;
    clearTimeout(this.#retry);
    this.#connecting?.reject(cause);
    this.#requests.rejectAll(cause);
    return this.connector.stop(sayBye);
  }

  #retryWhileBusy() {
    if (this.#retry !== undefined || !this.connector.output || !this.own.hasUnsent) return;
    this.#retry = setTimeout(() => {
      this.#retry = undefined;
      this.sendMoves([]);
    }, BUSY_RETRY_MS);
  }

  #sendUnsent() {
    if (this.connector.output && this.own.hasUnsent)
      this.#send(this.connector.output, this.own.takeUnsent());
  }

  /** @param {Pick<WatchedSocket, "send">} socket @param {Message[]} moves */
  #send(socket, moves) {
    const texts = writeSplit({ op: "move" }, "moves", moves, this.#settings.maxMessageBytes);
    texts.forEach((text) => socket.send(text));
  }

  /** @param {Message} welcome @param {WatchedSocket} socket */
  #welcomed(welcome, socket) {
    this.#confirmed = undefined;
    const catchUp = new CatchUp(welcome, socket, this.own);
    if (this.server === undefined) catchUp.ids.forEach((id) => this.own.ids.add(id));
    if (catchUp.ids.size === 0) return this.#caughtUp(catchUp);
    this.#catchUp = catchUp;
    catchUp.begin(this.own, this.#settings.maxMessageBytes);
  }

  /** @param {Message} welcome @param {WatchedSocket} socket */
  #handedOver(welcome, socket) {
    this.server = welcome.server;
    this.#confirmed = new View(this.own, {});
    this.#followAgain(socket);
    socket.send(JSON.stringify({ op: "sync", req: CAUGHT_UP }));
  }

  /** @param {Pick<WatchedSocket, "send"> | undefined} socket */
  #followAgain(socket) {
    const id = this.lead;
    if (id && this.own.ids.has(id)) socket?.send(JSON.stringify({ op: "follow", id }));
  }

  /** @param {CatchUp} catchUp */
  #caughtUp({ server, ids, view, events }) {
    const first = this.server === undefined;
    const lost = this.own.keepOnly(ids).filter((id) => !this.leaving.has(id));
    this.server = server;
    this.#catchUp = undefined;
    this.connector.ready();
    this.#sendUnsent();
    this.#followAgain(this.connector.output);
    this.#requests.rewrite().forEach((text) => this.connector.output?.send(text));
    this.#connecting?.resolve();
    this.view.reconcileWith(view, "lost");
    this.own.ids.forEach((id) => this.#listener.onGap?.(id));
    events.forEach((message) => this.#receive(message));
    if (!first) this.#listener.onReconnect?.(lost);
  }

  /** @param {Message} message */
  #receive(message) {
    if (this.#catchUp) {
      if (this.#catchUp.take(message)) this.#caughtUp(this.#catchUp);
    } else if (message.req !== undefined && this.#requests.answer(message)) {
      return;
    } else if (message.op === "event") {
      const { observer, from, kind } = message;
      this.#listener.onEvent?.({ observer, from, kind, data: readPayload(message, "data") ?? "" });
    } else if (message.op === "error") {
      // `unauthorized` precedes a hang-up, which is reported instead or ends a handover.
      if (message.code === "unauthorized") return;
      this.#listener.onError?.(new RefusedError(message.code, message.message));
    } else if (message.req === CAUGHT_UP && this.#confirmed) {
      this.view.reconcileWith(this.#confirmed, "range");
      this.#confirmed = undefined;
    } else {
      this.#confirmed?.apply(message);
      this.view.apply(message);
    }
  }

  /** @param {ConnectionError} cause */
  #broke(cause) {
    // Resend no request: one may have passed the limit, and would end the next connection too.
    if (cause.cause instanceof RefusedError && cause.cause.code === "limit") {
      this.#requests.rejectAll(cause);
    }
    this.#listener.onDisconnect?.(cause);
  }
}
