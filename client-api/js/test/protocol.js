import { PimsClient, toBytes } from "../src/index.js";
import { equal, failure, toldUpTo, until } from "./fixture.js";

/** Two clients on different servers. The first has an object that only looks. */
async function pair(fixture, eyeFields = {}, options = {}) {
  const one = await fixture.connect(fixture.urls.a, options);
  const other = await fixture.connect(fixture.urls.b);
  const eye = await one.register(fixture.at(0, { senses: { presence: 5 }, ...eyeFields }));
  return { one, other, eye };
}

export const cases = {
  async "the view follows an object on another server"(fixture) {
    const { one, other, eye } = await pair(fixture);
    const fields = { name: "Åsa 🚀", type: "ship", aura: 1, state: "hi", heading: [0, 1] };
    const id = await other.register(fixture.at(1, fields));
    await fixture.settle();
    const seen = one.view.get(id);
    equal(seen, {
      id,
      name: "Åsa 🚀",
      type: "ship",
      pos: [1, 0, 0],
      state: "hi",
      heading: [0, 1, 0],
    });
    other.move({ id, pos: [2, 0, 1], state: "" });
    await fixture.settle();
    equal([seen.pos, seen.state, seen.heading], [[2, 0, 1], "", [0, 1, 0]]);
    equal([...one.viewOf(eye).keys()], [id]);
    await other.change(id, { pos: [50, 0] });
    await fixture.settle();
    await other.change(id, { aura: 45 });
    await fixture.settle();
    await other.deregister(id);
    await fixture.settle();
    const calls = one.log
      .map((line) => line.replace(" Åsa 🚀", ""))
      .filter((line) => line !== "update 50,0,0");
    equal(calls, ["enter", "update 2,0,1", "leave range", "enter", "leave removed"]);
    equal([one.view.size, other.objects.size], [0, 0]);
  },

  async "own objects show each move at once, and stay while anyone sees them"(fixture) {
    const client = await fixture.connect(fixture.urls.a);
    const [a, b, c] = await client.register([fixture.at(0), fixture.at(1), fixture.at(2)]);
    await fixture.settle();
    const pos = [3, 0];
    client.move({ id: b, pos });
    pos[0] = 99;
    equal(client.view.get(b).pos, [3, 0, 0]);
    await client.deregister(c);
    await fixture.settle();
    equal([[...client.viewOf(a).keys()], client.view.size], [[b], 2]);
  },

  async "bytes come back as they were sent"(fixture) {
    const { one, other } = await pair(fixture);
    const all = Uint8Array.from({ length: 256 }, (unused, i) => 255 - i);
    const id = await other.register(fixture.at(1, { aura: 1, state: all }));
    await fixture.settle();
    equal([...one.view.get(id).state], [...all]);
    other.move({ id, state: Uint8Array.of(0xef, 0xbb, 0xbf, 0, 65) });
    await fixture.settle();
    equal([...toBytes(one.view.get(id).state)], [0xef, 0xbb, 0xbf, 0, 65]);
  },

  async "events reach those in range for their kind, in order"(fixture) {
    const events = [];
    const onEvent = (event) => events.push(event);
    const { other, eye } = await pair(fixture, { senses: { radio: 0 } }, { onEvent });
    const mast = await other.register(fixture.at(900, { aura: 1, emits: { radio: 1000 } }));
    await fixture.settle();
    const large = new Uint8Array(65_536).fill(255);
    equal(other.send(mast, "too near to hear"), true);
    other.send(mast, "storm", { kind: "radio" });
    other.send(mast, large, { kind: "radio" });
    await fixture.settle();
    other.send(mast, "", { kind: "radio", qos: "lossy" });
    await fixture.settle();
    equal(events[0], { observer: eye, from: mast, kind: "radio", data: "storm" });
    equal(
      events.map(({ data }) => data.length),
      [5, large.length, 0],
    );
  },

  async "boxes, margins and swept paths"(fixture) {
    const { one, other } = await pair(fixture, { margin: 10 });
    const wall = await other.register(fixture.at(50, { name: "wall", aura: 0, box: [46, 1] }));
    const shot = await other.register(fixture.at(-99, { name: "shot", aura: 0, swept: true }));
    await fixture.settle();
    other.move([
      { id: wall, pos: [55, 0] },
      { id: shot, pos: [200, 0], teleport: true },
    ]);
    await fixture.settle();
    other.move({ id: shot, pos: [-99, 0] });
    await fixture.settle();
    equal(one.log, ["enter wall", "update wall 55,0,0", "enter shot", "leave shot range"]);
  },

  async "a view and a budget each thin out updates"(fixture) {
    const paced = await pair(fixture, {
      view: { policy: "circle", distance: 9, interval: 600_000 },
    });
    const poor = await pair(fixture, {}, { budget: 1 });
    const { one, other } = await pair(fixture);
    const id = await other.register(fixture.at(0, { aura: 1 }));
    for (let step = 1; step <= 20; step++) {
      await fixture.settle();
      other.move({ id, pos: [step / 10, 0] });
    }
    await fixture.settle();
    equal(one.log.length, 21);
    equal(
      [paced, poor].map(({ one }) => one.view.has(id) && one.log.length < 10),
      [true, true],
    );
  },

  async "a list of moves is split to fit, and the newest survive a full socket"(fixture) {
    const { one, other } = await pair(fixture);
    const ids = await other.register(
      Array.from({ length: 1500 }, () => fixture.at(1, { emits: { presence: 0 } })),
    );
    for (const letter of "abcd") other.move(ids.map((id) => ({ id, state: letter.repeat(1000) })));
    await until(() => ids.every((id) => one.view.get(id)?.state[0] === "d"));
    equal(other.log, []);
  },

  async "bad input gets a clear refusal, and the connection goes on"(fixture) {
    const client = await fixture.connect(fixture.urls.a);
    const id = await client.register(fixture.at(0));
    const refusals = [
      ["invalid", () => client.register(fixture.at(0, { aura: -1 }))],
      ["invalid", () => client.change(id, { auras: 1 })],
      ["invalid", () => client.move({ id, pos: [NaN, 0] })],
      ["invalid", () => client.move({ id, heading: [0, 0] })],
      ["invalid", () => client.move({ id, position: [0, 0] })],
      ["invalid", () => client.move({ id, state: "\ud800" })],
      ["limit", () => client.move({ id, pos: [2e15, 0] })],
      ["limit", () => client.move({ id, state: "é".repeat(501) })],
      ["limit", () => client.register(fixture.at(0, { name: "x".repeat(1 << 20) }))],
      ["unknown_object", () => client.deregister([id, "nobody"])],
    ];
    for (const [code, action] of refusals) equal(await failure(action), `RefusedError ${code}`);
    client.move({ id: "nobody", pos: [0, 0] });
    client.send("nobody", "hello");
    await client.sync();
    equal(
      [client.log, [...client.objects]],
      [["error unknown_object", "error unknown_object"], [id]],
    );
  },

  async "bad options and absent servers are named"(fixture) {
    equal(await failure(() => new PimsClient([])), "TypeError");
    equal(await failure(() => new PimsClient("127.0.0.1:7401")), "TypeError");
    equal(await failure(() => new PimsClient(fixture.urls.a, { onEntre() {} })), "TypeError");
    equal(
      await failure(() => fixture.connect(fixture.urls.a, { linger: -1 })),
      "RefusedError invalid",
    );
    equal(await failure(() => fixture.connect(fixture.urls.nobody)), "ConnectionError");
    equal((await fixture.connect([fixture.urls.nobody, fixture.urls.b])).server, "s1");
  },

  async "a listener's bug is reported and costs no delivery"(fixture) {
    const reported = [];
    addEventListener("error", (event) => reported.push(event.error.message));
    const onEnter = () => {
      throw new Error("bug");
    };
    const client = await fixture.connect(fixture.urls.a, { onEnter });
    await client.register([fixture.at(0), fixture.at(1)]);
    await fixture.settle();
    equal([reported, client.view.size], [["bug", "bug"], 2]);
  },

  async "close removes the objects, and disconnect leaves them to be resumed"(fixture) {
    const { one, other } = await pair(fixture);
    const id = await other.register(fixture.at(1, { name: "b", aura: 1 }));
    await other.disconnect();
    equal(await failure(() => other.sync()), "ConnectionError");
    const heir = await fixture.connect([fixture.urls.a, fixture.urls.b], {
      resume: other.resumeSecret,
    });
    equal([[...heir.objects], heir.log], [[id], ["gap"]]);
    await fixture.settle();
    await heir.close();
    equal(await toldUpTo(one, "leave"), ["enter b", "leave b removed"]);
  },
};
