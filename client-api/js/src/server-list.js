/** Which server to try next, and after how long a pause. */
export class ServerList {
  #urls;
  #settings;
  #index = 0;
  #pauses = 0;
  #failures = 0;
  #connectedAt = 0;
  /** @type {number | undefined} The servers still to be asked for the session, once one lacked it. */
  #toAsk;

  /** @param {string[]} urls @param {{firstRetryMs: number, longestRetryMs: number}} settings */
  constructor(urls, settings) {
    if (urls.length === 0 || !urls.every((url) => /^wss?:\/\//i.test(url) && new URL(url))) {
      throw new TypeError(`servers must be URLs like ws://HOST:PORT/ws, got [${urls}]`);
    }
    this.#urls = urls;
    this.#settings = settings;
  }

  get current() {
    return this.#urls[this.#index];
  }

  /** Whether every server has failed since the last connection. */
  get allFailed() {
    return this.#failures >= this.#urls.length;
  }

  /** The URL of another server, by its host and its port P. @param {string} host @param {number} port */
  urlOf(host, port) {
    const { protocol, pathname, search } = new URL(this.current);
    return `${protocol}//${host.includes(":") ? `[${host}]` : host}:${port + 1}${pathname}${search}`;
  }

  /** @param {string} url */
  moveTo(url) {
    if (!this.#urls.includes(url)) this.#urls.push(url);
    this.#index = this.#urls.indexOf(url);
  }

  connected() {
    this.#failures = 0;
    this.#toAsk = undefined;
    this.#connectedAt = performance.now();
  }

  /** The same server is tried first, as the objects linger there. */
  broke() {
    // Keep the pauses long for a server that accepts and then soon hangs up.
    if (performance.now() - this.#connectedAt >= this.#settings.longestRetryMs) this.#pauses = 0;
  }

  failed() {
    this.#failures++;
    this.#index = (this.#index + 1) % this.#urls.length;
    if (this.allFailed) this.#toAsk = undefined;
    else if (this.#toAsk) this.#toAsk--;
  }

  /**
   * The current server lacks the session. Returns whether to ask the others first: they may have
   * failed only because this client's own network was down.
   */
  shouldAskOthers() {
    this.#failures = -1;
    this.#toAsk ??= this.#urls.length > 1 ? this.#urls.length : 0;
    return this.#toAsk > 0;
  }

  /** Random, so that the clients of a server that died don't all call at once. */
  nextPauseMs() {
    if (this.#toAsk !== undefined) return 0;
    const { firstRetryMs, longestRetryMs } = this.#settings;
    return Math.random() * Math.min(longestRetryMs, firstRetryMs * 2 ** this.#pauses++);
  }
}
