import { cases as protocol } from "./protocol.js";
import { cases as reconnecting } from "./reconnecting.js";
import { Stage } from "./stage.js";

const cases = { ...protocol, ...reconnecting };

export const names = Object.keys(cases);

export async function run(name, urls) {
  const stage = new Stage(urls);
  try {
    await cases[name](stage);
  } finally {
    await stage.close();
  }
}
