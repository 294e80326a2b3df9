import { checkMove, write } from "./commands.js";
import { ConnectionError, RefusedError } from "./errors.js";
import { readOptions } from "./options.js";
import { copyPayload, withWirePayload } from "./payload.js";
import { BUSY_BYTES, Session } from "./session.js";

/** @import { Change, Move, NewObject, Options, Payload, SeenObject } from "./types.js" */

const MOST_BACKLOG_BYTES = 16 << 20;

/** A client of a PIMS cluster. Once connected, it reconnects by itself until it is closed. */
export class PimsClient {
  #settings;
  #listener;
  /** @type {Session} */
  #session;
  /** @type {Promise<void> | undefined} */
  #connected;
  /** @type {Promise<void> | undefined} */
  #closed;

  /**
   * @param {string | string[]} servers URLs such as `ws://127.0.0.1:7401/ws`, tried in turn.
   * @param {Options} [options]
   */
  constructor(servers, options = {}) {
    const { settings, listener } = readOptions(options, () => !this.#session.closedBy);
    this.#settings = settings;
    this.#listener = listener;
    this.#session = new Session([servers].flat(), settings, listener);
  }

  /** Rejects, and closes the client, if none of the servers takes it. @returns {Promise<void>} */
  connect() {
    return (this.#connected ??= this.#session.connect());
  }

  /** All that this client's objects see, by id; always current. @returns {ReadonlyMap<string, SeenObject>} */
  get view() {
    return this.#session.view.objects;
  }

  /** What one of this client's objects sees now. @param {string} observer @returns {Map<string, SeenObject>} */
  viewOf(observer) {
    return this.#session.view.of(observer);
  }

  /** The ids that this client owns; always current. @returns {ReadonlySet<string>} */
  get objects() {
    return this.#session.own.ids;
  }

  /** The server's name, while there is a connection. @returns {string | undefined} */
  get server() {
    return this.#session.connector.output && this.#session.server;
  }

  /** For a later client's `resume`. It changes when a session is lost. @returns {string | undefined} */
  get resumeSecret() {
    return this.#session.connector.secret;
  }

  /**
   * @overload
   * @param {NewObject} object
   * @returns {Promise<string>} Its id.
   */
  /**
   * @overload
   * @param {NewObject[]} objects All or nothing.
   * @returns {Promise<string[]>} Their ids, in the same order.
   */
  /** @param {NewObject | NewObject[]} given @returns {Promise<string | string[]>} */
  async register(given) {
    const objects = structuredClone([given].flat().map((each) => withWirePayload(each, "state")));
    return this.#session.request(
      () => ({ op: "register", objects }),
      ({ ids }) => {
        for (const id of ids) this.#session.own.ids.add(id);
        return Array.isArray(given) ? ids : ids[0];
      },
    );
  }

  /**
   * Sends positions, states and headings. While there is no connection, the newest wait for one.
   * @param {Move | Move[]} given
   * @returns {void}
   * @throws {RefusedError} for a senseless value, and then none of the list is sent
   */
  move(given) {
    const { own, view } = this.#session;
    const moves = [given].flat();
    this.#session.requireOpen();
    moves.forEach((move) => checkMove(move, this.#settings.maxStateBytes));
    const foreign = moves.filter(({ id }) => !own.ids.has(id));
    const mine = moves.filter(({ id }) => own.ids.has(id));
    for (const move of mine) {
      own.set(move.id, move);
      view.showOwn(move.id);
    }
    this.#session.sendMoves(mine.map((move) => withWirePayload(move, "state")));
    for (const { id } of foreign) {
      this.#listener.onError?.(new RefusedError("unknown_object", `"${id}" is not this client's`));
    }
  }

  /** Replaces each given field whole. @param {string} id @param {Change} change @returns {Promise<void>} */
  async change(id, change) {
    const { own, view } = this.#session;
    const fields = structuredClone({ ...change, state: copyPayload(change.state) });
    const time = own.now();
    const current = () => own.unlessMovedSince(id, fields, time);
    return this.#session.request(
      () => ({ ...withWirePayload(current(), "state"), op: "change", id }),
      () => {
        own.set(id, current(), time);
        view.showOwn(id);
      },
    );
  }

  /** All or nothing. @param {string | string[]} given @returns {Promise<void>} */
  async deregister(given) {
    const { own, leaving } = this.#session;
    const ids = [given].flat();
    const owned = new Set(ids.filter((id) => own.ids.has(id)));
    owned.forEach((id) => leaving.add(id));
    try {
      await this.#session.request(
        // Leave out own objects that a new connection no longer has.
        () => ({ op: "deregister", ids: ids.filter((id) => own.ids.has(id) || !owned.has(id)) }),
        () => ids.forEach((id) => own.remove(id)),
      );
    } finally {
      owned.forEach((id) => leaving.delete(id));
    }
  }

  /**
   * Sends an event to every object in range of `from` for that kind.
   * @param {string} from
   * @param {Payload} data
   * @param {{kind?: string, qos?: "reliable" | "lossy"}} [how] By default `presence`, and reliable.
   * @returns {boolean} False if it was not sent, for want of a connection or of room on it.
   */
  send(from, data, how = {}) {
    this.#session.requireOpen();
    const command = withWirePayload({ ...how, op: "send", from, data }, "data");
    const text = write(command, this.#settings.maxMessageBytes);
    const backlog = this.#session.connector.output?.backlog ?? Infinity;
    if (backlog >= (how.qos === "lossy" ? BUSY_BYTES : MOST_BACKLOG_BYTES)) return false;
    this.#session.sendInOrder(text);
    return true;
  }

  /**
   * Keeps the client on the server of that object's region. Without an id it stops that.
   * @param {string} [id]
   * @returns {Promise<void>}
   */
  follow(id) {
    return this.#session.request(
      () => ({ op: "follow", id }),
      () => {
        this.#session.lead = id;
      },
    );
  }

  /** Resolves when the view has all that the cluster had accepted. @returns {Promise<void>} */
  sync() {
    return this.#session.request(
      () => ({ op: "sync" }),
      () => undefined,
    );
  }

  /** Removes the objects and hangs up. Without a connection they are left to linger. @returns {Promise<void>} */
  close() {
    return this.#stop(true);
  }

  /** Hangs up and leaves the objects to linger. @returns {Promise<void>} */
  disconnect() {
    return this.#stop(false);
  }

  /** @param {boolean} sayBye */
  #stop(sayBye) {
    const cause = this.#session.closedBy ?? new ConnectionError("the client is closed");
    return (this.#closed ??= this.#session.close(cause, sayBye));
  }
}
