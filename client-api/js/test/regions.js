// These run on servers that share a registry: `a` has x below 0, and `b` the rest.
import { equal, fault, toldUpTo, until } from "./fixture.js";

const heardFrom = (client, speaker) =>
  client.log.filter((line) => line.startsWith(`event presence ${speaker} `));

export const cases = {
  async "nobody notices a handover"(fixture) {
    const walker = await fixture.connect(fixture.urls.a);
    const speakers = {
      walker,
      west: await fixture.connect(fixture.urls.a),
      east: await fixture.connect(fixture.urls.b),
    };
    const ids = {};
    for (const [name, client] of Object.entries(speakers)) {
      ids[name] = await client.register(fixture.at(-5, { name, aura: 50 }));
    }
    await walker.follow(ids.walker);
    await fixture.settle();
    Object.values(speakers).forEach((client) => client.log.splice(0));
    let said = 0;
    const asked = [];
    for (const [x, server] of [
      [20, "s1"],
      [-20, "s0"],
      [20, "s1"],
    ]) {
      walker.move({ id: ids.walker, pos: [x, 0] });
      await until(() => {
        said++;
        for (const name in speakers) equal(speakers[name].send(ids[name], `${name} ${said}`), true);
        if (said % 8 === 0) asked.push(walker.register(fixture.at(900, { emits: { none: 0 } })));
        return walker.server === server;
      });
    }
    await Promise.all(asked);
    await fixture.settle();
    equal([walker.objects.size, walker.viewOf(ids.walker).size], [asked.length + 1, 2]);
    for (const [name, client] of Object.entries(speakers)) {
      equal(
        client.log.filter((line) => !/^(event|update)/.test(line)),
        [],
      );
      for (const other of Object.keys(speakers).filter((each) => each !== name)) {
        const all = Array.from({ length: said }, (unused, i) => `event presence ${other} ${i + 1}`);
        equal(heardFrom(client, other), all);
      }
    }
  },

  async "after a break another server resumes the same objects, and follows on"(fixture) {
    const client = await fixture.connect([fixture.urls.relayed, fixture.urls.b]);
    const me = await client.register(fixture.at(-20));
    await client.follow(me);
    await fault("cut");
    equal(await toldUpTo(client, "reconnect"), ["disconnect", "gap", "reconnect, lost []"]);
    await until(() => client.server === "s0");
    equal([[...client.objects], client.log], [[me], []]);
  },

  async "a stopping server sends its clients on, with or without objects"(fixture) {
    const clients = [await fixture.connect(fixture.urls.b), await fixture.connect(fixture.urls.b)];
    const me = await clients[0].register(fixture.at(20));
    await fault("restart-b");
    await until(() => clients.every((client) => client.server === "s0"));
    await fixture.settle();
    equal([[...clients[0].objects], clients.map((client) => client.log)], [[me], [[], []]]);
  },
};
