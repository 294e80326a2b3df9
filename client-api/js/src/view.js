import { readPayload, samePayload } from "./payload.js";

/** @import { OwnObjects } from "./own-objects.js" */
/** @import { Message } from "./watched-socket.js" */
/** @import { LeaveReason, Listener, SeenObject, Situation } from "./types.js" */

/** What a client's objects see. */
export class View {
  /** @type {Map<string, SeenObject>} */
  objects = new Map();
  /** @type {Map<string, Set<string>>} The observers of each seen object. */
  #observers = new Map();
  #own;
  #listener;

  /** @param {OwnObjects} own @param {Listener} listener */
  constructor(own, listener) {
    this.#own = own;
    this.#listener = listener;
  }

  /** @param {string} observer */
  of(observer) {
    return new Map([...this.objects].filter(([id]) => this.#observers.get(id)?.has(observer)));
  }

  /** Takes an enter, an update or a leave, and ignores all else. @param {Message} message */
  apply(message) {
    const { op, observer, id, pos, heading } = message;
    if (op === "enter") {
      const { name, type = "" } = message;
      const state = readPayload(message, "state") ?? "";
      this.#enter(observer, { id, name, type, pos, state, heading });
    } else if (op === "update") {
      this.#update(id, pos, readPayload(message, "state"), heading);
    } else if (op === "leave") {
      this.#leave(observer, id, message.reason);
      if (message.reason === "lost") this.#listener.onGap?.(observer);
    }
  }

  /** Shows an own object's last move, as a server sends no updates of those. @param {string} id */
  showOwn(id) {
    const object = this.objects.get(id);
    if (object) Object.assign(object, this.#own.situationOf(id));
  }

  /** Takes on the content of `fresh`, and tells the listener only the differences. @param {View} fresh @param {LeaveReason} reason */
  reconcileWith(fresh, reason) {
    for (const [id, observers] of this.#observers) {
      for (const observer of observers) {
        if (!fresh.#observers.get(id)?.has(observer)) this.#leave(observer, id, reason);
      }
    }
    for (const object of fresh.objects.values()) {
      fresh.#observers.get(object.id)?.forEach((observer) => this.#enter(observer, object));
    }
  }

  /** @param {string} observer @param {SeenObject} described */
  #enter(observer, described) {
    const { id } = described;
    const object = this.objects.get(id) ?? described;
    const changed = !this.#own.ids.has(id) && !sameSituation(object, described);
    this.objects.set(id, Object.assign(object, described, this.#own.situationOf(id)));
    const observers = this.#observers.get(id) ?? new Set();
    const isNew = !observers.has(observer);
    this.#observers.set(id, observers.add(observer));
    if (changed) this.#listener.onUpdate?.(object);
    if (isNew) this.#listener.onEnter?.(observer, object);
  }

  /** @param {string} id @param {SeenObject["pos"]} pos @param {Situation["state"]} state @param {Situation["heading"]} heading */
  #update(id, pos, state, heading) {
    const object = this.objects.get(id);
    if (!object) return;
    object.pos = pos;
    object.state = state ?? object.state;
    object.heading = heading ?? object.heading;
    this.#listener.onUpdate?.(object);
  }

  /** @param {string} observer @param {string} id @param {LeaveReason} reason */
  #leave(observer, id, reason) {
    const object = this.objects.get(id);
    const observers = this.#observers.get(id);
    if (!object || !observers?.delete(observer)) return;
    if (observers.size === 0) {
      this.objects.delete(id);
      this.#observers.delete(id);
    }
    this.#listener.onLeave?.(observer, object, reason);
  }
}

/** @param {SeenObject} a @param {SeenObject} b */
function sameSituation(a, b) {
  return (
    a === b ||
    (`${a.pos}` === `${b.pos}` &&
      `${a.heading}` === `${b.heading}` &&
      samePayload(a.state, b.state))
  );
}
