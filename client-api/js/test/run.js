import { Fixture } from "./fixture.js";

/** The names of the cases in these files. */
export async function list(files) {
  return Object.keys(await load(files));
}

export async function run(files, name, urls) {
  const cases = await load(files);
  const fixture = new Fixture(urls);
  try {
    await cases[name](fixture);
  } finally {
    await fixture.close();
  }
}

async function load(files) {
  const modules = await Promise.all(files.map((file) => import(`./${file}`)));
  return Object.assign({}, ...modules.map(({ cases }) => cases));
}
