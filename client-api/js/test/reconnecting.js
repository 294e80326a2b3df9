import { ServerList } from "../src/server-list.js";
import { equal, failure, fault, toldUpTo, until } from "./fixture.js";

const thing = (name) => ({ name, emits: { presence: 0 } });

/** Like Node's Buffer, whose slice shares its bytes. */
class SharingBytes extends Uint8Array {
  slice(start, end) {
    return this.subarray(start, end);
  }
}

async function cutOff(client) {
  await fault("cut");
  await toldUpTo(client, "disconnect");
}

export const cases = {
  async "after a break only the true differences are told, then the gap"(fixture) {
    const client = await fixture.connect(fixture.urls.relayed);
    const other = await fixture.connect(fixture.urls.b);
    await client.register(fixture.at(0));
    const [stays, moves, goes, comes] = await other.register([
      fixture.at(1, { ...thing("stays"), state: Uint8Array.of(255) }),
      fixture.at(1, thing("moves")),
      fixture.at(1, thing("goes")),
      fixture.at(50, thing("comes")),
    ]);
    await fixture.settle();
    const kept = client.view.get(stays);
    await cutOff(client);
    other.move([
      { id: moves, pos: [2, 0] },
      { id: goes, pos: [50, 0] },
      { id: comes, pos: [3, 0] },
    ]);
    await fixture.settle();
    equal([client.server, client.view.has(goes)], [undefined, true]);
    await fault("heal");
    const told = await toldUpTo(client, "reconnect");
    equal(told.slice(0, 3).sort(), ["enter comes", "leave goes lost", "update moves 2,0,0"]);
    equal(told.slice(3), ["gap", "reconnect, lost []"]);
    equal([client.view.size, client.view.get(stays) === kept], [3, true]);
  },

  async "what was moved or asked during a break arrives, in its order"(fixture) {
    const client = await fixture.connect(fixture.urls.relayed);
    const other = await fixture.connect(fixture.urls.b);
    await other.register(fixture.at(0));
    const [sent, held] = await client.register([
      fixture.at(1, thing("a")),
      fixture.at(1, thing("b")),
    ]);
    const swallowed = await fault("swallow");
    client.move({ id: sent, pos: [2, 0] });
    await until(async () => (await fault("none")) > swallowed);
    await cutOff(client);
    client.move({ id: held, state: "older" });
    const changed = client.change(held, { pos: [3, 0], state: "newer" });
    client.move({ id: held, pos: [4, 0] });
    equal(client.send(held, "unheard"), false);
    await fault("heal");
    await changed;
    await fixture.settle();
    const { pos, state } = other.view.get(held);
    equal([other.view.get(sent).pos, pos, state], [[2, 0, 0], [4, 0, 0], "newer"]);
  },

  async "arrays that the program reuses or edits never change what is sent again"(fixture) {
    const client = await fixture.connect(fixture.urls.relayed);
    const other = await fixture.connect(fixture.urls.b);
    await other.register(fixture.at(0));
    await client.register(fixture.at(0));
    const ids = await client.register(["a", "b", "c"].map((name) => fixture.at(1, thing(name))));
    await fixture.settle();
    const [state, pos] = [SharingBytes.of(255, 0), [1, 0]];
    ids.forEach((id, index) => {
      state[1] = pos[1] = index;
      client.move({ id, pos, state });
    });
    client.view.get(ids[2]).state[1] = client.view.get(ids[2]).pos[1] = 3;
    await cutOff(client);
    await fault("heal");
    await toldUpTo(client, "reconnect");
    await fixture.settle();
    const seen = ids.map((id) => other.view.get(id));
    equal(
      seen.map((each) => `${each.state} at ${each.pos}`),
      ["255,0 at 1,0,0", "255,1 at 1,1,0", "255,2 at 1,2,0"],
    );
  },

  async "a request whose answer was lost takes effect once"(fixture) {
    const client = await fixture.connect(fixture.urls.relayed);
    const other = await fixture.connect(fixture.urls.b);
    await other.register(fixture.at(0));
    const old = await client.register(fixture.at(1, thing("old")));
    await toldUpTo(other, "enter old");
    await fault("swallow-answers");
    const answers = Promise.all([
      client.register(fixture.at(1, thing("new"))),
      client.deregister(old),
    ]);
    await until(() => other.log.length === 2);
    await cutOff(client);
    await fault("heal");
    const [id] = await answers;
    await fixture.settle();
    equal([[...other.view.keys()], [...client.objects]], [[id], [id]]);
    equal(client.log, ["reconnect, lost []"]);
  },

  async "a request gives up in time, and is never carried out later"(fixture) {
    const client = await fixture.connect(fixture.urls.relayed, { answerTimeoutMs: 1500 });
    const other = await fixture.connect(fixture.urls.b);
    await other.register(fixture.at(0));
    await fault("swallow-answers");
    equal(await failure(() => client.register(fixture.at(1, thing("late")))), "ConnectionError");
    await toldUpTo(other, "enter late");
    await fault("heal");
    await toldUpTo(other, "leave late");
    equal(client.objects.size, 0);
  },

  async "a silent connection is noticed and replaced"(fixture) {
    const manyTries = Array(30).fill(fixture.urls.relayed);
    const client = await fixture.connect(manyTries, { keepAliveMs: 500 });
    await fault("swallow");
    await toldUpTo(client, "disconnect");
    await fault("heal");
    await toldUpTo(client, "reconnect");
  },

  async "an idle client outlasts its timeout"(fixture) {
    const client = await fixture.connect(fixture.urls.a, { timeout: 3 });
    const silent = new WebSocket(fixture.urls.a);
    silent.onopen = () => silent.send('{"op":"hello","timeout":3.2}');
    await until(() => silent.readyState === WebSocket.CLOSED);
    equal(client.log, []);
  },

  async "the next server takes over, and the lost objects are named"(fixture) {
    const client = await fixture.connect([
      fixture.urls.relayed,
      fixture.urls.nobody,
      fixture.urls.b,
    ]);
    const me = await client.register(fixture.at(0));
    const other = await fixture.connect(fixture.urls.b);
    await other.register(fixture.at(1, thing("rock")));
    await toldUpTo(client, "enter");
    await fault("cut");
    equal(await toldUpTo(client, "reconnect"), [
      "disconnect",
      "leave rock lost",
      `reconnect, lost [${me}]`,
    ]);
    equal([client.server, client.objects.size], ["s1", 0]);
    await client.register(fixture.at(0));
    await toldUpTo(client, "enter rock");
  },

  async "a server without the session is accepted only after the others were asked again"(fixture) {
    let hellos = 0;
    // The second hello goes to b, and by then the way to a is open again.
    const token = async () => (++hellos === 2 ? `${await fault("heal")}` : "any");
    const client = await fixture.connect([fixture.urls.relayed, fixture.urls.b], { token });
    await client.register(fixture.at(0));
    await fault("cut");
    equal(await toldUpTo(client, "reconnect"), ["disconnect", "gap", "reconnect, lost []"]);
    equal([client.server, hellos], ["s0", 3]);
  },

  async "a restarted server is resumed, and its peers' clients are told of a gap"(fixture) {
    const client = await fixture.connect(fixture.urls.b);
    const other = await fixture.connect(fixture.urls.a);
    const me = await client.register(fixture.at(0, { name: "me", aura: 5 }));
    const rock = await other.register(fixture.at(1, { name: "rock", aura: 5 }));
    await fixture.settle();
    await fault("restart-b");
    await until(() => client.log.includes("reconnect, lost []") && other.log.length === 4);
    await fixture.settle();
    equal(other.log, ["enter me", "leave me lost", "gap", "enter me"]);
    equal([...client.viewOf(me).keys()], [rock]);
  },

  async "a client whose session is taken over does not fight for it"(fixture) {
    const first = await fixture.connect(fixture.urls.a);
    await fixture.connect(fixture.urls.a, { resume: first.resumeSecret });
    equal(await toldUpTo(first, "close"), ["close unauthorized"]);
    equal(await failure(() => first.sync()), "ConnectionError");
  },

  async "a request that ends the connection is not sent again"(fixture) {
    const client = await fixture.connect(fixture.urls.a, { maxMessageBytes: 2 << 20 });
    const huge = fixture.at(0, { name: "x".repeat(1 << 20) });
    equal(await failure(() => client.register(huge)), "ConnectionError");
    await client.sync();
    equal(client.log, ["error limit", "disconnect", "reconnect, lost []"]);
  },

  "pauses double up to a bound, at random, and start over only after a lasting connection"() {
    const servers = new ServerList(["ws://a"], { firstRetryMs: 100, longestRetryMs: 600_000 });
    const { random } = Math;
    const now = performance.now();
    try {
      Math.random = () => 0.5;
      const pauses = Array.from({ length: 2000 }, () => servers.nextPauseMs());
      equal([...pauses.slice(0, 3), pauses.at(-1)], [50, 100, 200, 300_000]);
      servers.connected();
      servers.broke();
      equal(servers.nextPauseMs(), 300_000);
      performance.now = () => now + 700_000;
      servers.broke();
      equal(servers.nextPauseMs(), 50);
    } finally {
      Math.random = random;
      delete performance.now;
    }
  },
};
