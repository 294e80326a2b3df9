/** A command was refused, and changed nothing. */
export class RefusedError extends Error {
  name = "RefusedError";

  /**
   * @param {string} code One of the JSON protocol's, such as `invalid`.
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** No server could be reached, none answered in time, or the client is closed. */
export class ConnectionError extends Error {
  name = "ConnectionError";
}
