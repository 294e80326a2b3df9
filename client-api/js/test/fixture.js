// BrowserTest, in the server's module, serves these files, runs each case and carries out `fault`.
import { PimsClient } from "../src/index.js";

/** One case's world and clients. `urls` has `a` and `b`, `relayed` (to `a`) and `nobody`. */
export class Fixture {
  #world = crypto.randomUUID();
  #clients = [];

  constructor(urls) {
    this.urls = urls;
  }

  at(x, fields = { aura: 5 }) {
    return { pos: [x, 0], world: this.#world, ...fields };
  }

  /** The client gets a `log` of what its listener was told, one short line for each call. */
  client(servers, options = {}) {
    const log = [];
    const client = new PimsClient(servers, {
      linger: 600,
      firstRetryMs: 10,
      longestRetryMs: 100,
      onEnter: (observer, seen) => log.push(`enter ${seen.name}`),
      onUpdate: (seen) => log.push(`update ${seen.name} ${seen.pos}`),
      onLeave: (observer, seen, reason) => log.push(`leave ${seen.name} ${reason}`),
      onEvent: ({ kind, data }) => log.push(`event ${kind} ${data}`),
      onGap: () => log.push("gap"),
      onError: ({ code }) => log.push(`error ${code}`),
      onDisconnect: () => log.push("disconnect"),
      onReconnect: (lost) => log.push(`reconnect, lost [${lost}]`),
      onClose: ({ code }) => log.push(`close ${code}`),
      ...options,
    });
    this.#clients.push(client);
    return Object.assign(client, { log });
  }

  async connect(servers, options) {
    const client = this.client(servers, options);
    await client.connect();
    return client;
  }

  /** The cluster-wide barrier, for the clients that are connected. */
  async settle() {
    for (let round = 0; round < 2; round++) {
      await Promise.all(this.#clients.filter((each) => each.server).map((each) => each.sync()));
    }
  }

  async close() {
    const closed = this.#clients.map((client) => client.close());
    await fault("heal");
    await Promise.all(closed);
  }
}

/** Returns how many bytes the relay has swallowed so far. */
export async function fault(name) {
  const response = await fetch(`/fault/${name}`);
  equal(response.status, 200);
  return Number(await response.text());
}

export function equal(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (got !== wanted) throw new Error(`expected ${wanted}, got ${got}`);
}

export async function until(condition) {
  const end = performance.now() + 30_000;
  while (!(await condition())) {
    if (performance.now() > end) throw new Error(`never true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** Waits for the client to be told a line, then takes all that it was told. */
export async function toldUpTo(client, start) {
  await until(() => client.log.some((line) => line.startsWith(start)));
  return client.log.splice(0);
}

/** The error's name and code, or "no error". */
export async function failure(action) {
  try {
    await action();
    return "no error";
  } catch (error) {
    return `${error.name} ${error.code ?? ""}`.trim();
  }
}
