import { Servers } from "../src/servers.js";
import { equal, failure, fault, toldUpTo, until } from "./stage.js";

const thing = (name) => ({ name, emits: { presence: 0 } });

async function cutOff(client) {
  await fault("cut");
  await toldUpTo(client, "disconnect");
}

export const cases = {
  async "after a break only the true differences are told, then the gap"(stage) {
    const client = await stage.connect(stage.urls.relayed);
    const other = await stage.connect(stage.urls.b);
    await client.register(stage.at(0));
    const [stays, moves, goes, comes] = await other.register([
      stage.at(1, { ...thing("stays"), state: Uint8Array.of(255) }),
      stage.at(1, thing("moves")),
      stage.at(1, thing("goes")),
      stage.at(50, thing("comes")),
    ]);
    await stage.settle();
    const kept = client.view.get(stays);
    await cutOff(client);
    other.move([
      { id: moves, pos: [2, 0] },
      { id: goes, pos: [50, 0] },
      { id: comes, pos: [3, 0] },
    ]);
    await stage.settle();
    equal([client.server, client.view.has(goes)], [undefined, true]);
    await fault("heal");
    const told = await toldUpTo(client, "reconnect");
    equal(told.slice(0, 3).sort(), ["enter comes", "leave goes lost", "update moves 2,0,0"]);
    equal(told.slice(3), ["gap", "reconnect, lost []"]);
    equal([client.view.size, client.view.get(stays) === kept], [3, true]);
  },

  async "what was moved or asked during a break arrives, in its order"(stage) {
    const client = await stage.connect(stage.urls.relayed);
    const other = await stage.connect(stage.urls.b);
    await other.register(stage.at(0));
    const [sent, held] = await client.register([stage.at(1, thing("a")), stage.at(1, thing("b"))]);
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
    await stage.settle();
    const { pos, state } = other.view.get(held);
    equal([other.view.get(sent).pos, pos, state], [[2, 0, 0], [4, 0, 0], "newer"]);
  },

  async "a request whose answer was lost takes effect once"(stage) {
    const client = await stage.connect(stage.urls.relayed);
    const other = await stage.connect(stage.urls.b);
    await other.register(stage.at(0));
    const old = await client.register(stage.at(1, thing("old")));
    await toldUpTo(other, "enter old");
    await fault("swallow-answers");
    const answers = Promise.all([
      client.register(stage.at(1, thing("new"))),
      client.deregister(old),
    ]);
    await until(() => other.log.length === 2);
    await cutOff(client);
    await fault("heal");
    const [id] = await answers;
    await stage.settle();
    equal([[...other.view.keys()], [...client.objects]], [[id], [id]]);
    equal(client.log, ["reconnect, lost []"]);
  },

  async "a request gives up in time, and is never carried out later"(stage) {
    const client = await stage.connect(stage.urls.relayed, { answerTimeoutMs: 1500 });
    const other = await stage.connect(stage.urls.b);
    await other.register(stage.at(0));
    await fault("swallow-answers");
    equal(await failure(() => client.register(stage.at(1, thing("late")))), "ConnectionError");
    await toldUpTo(other, "enter late");
    await fault("heal");
    await toldUpTo(other, "leave late");
    equal(client.objects.size, 0);
  },

  async "a silent connection is noticed and replaced"(stage) {
    const manyTries = Array(30).fill(stage.urls.relayed);
    const client = await stage.connect(manyTries, { keepAliveMs: 500 });
    await fault("swallow");
    await toldUpTo(client, "disconnect");
    await fault("heal");
    await toldUpTo(client, "reconnect");
  },

  async "an idle client outlasts its timeout"(stage) {
    const client = await stage.connect(stage.urls.a, { timeout: 3 });
    const silent = new WebSocket(stage.urls.a);
    silent.onopen = () => silent.send('{"op":"hello","timeout":3.2}');
    await until(() => silent.readyState === WebSocket.CLOSED);
    equal(client.log, []);
  },

  async "the next server takes over, and the lost objects are named"(stage) {
    const client = await stage.connect([stage.urls.relayed, stage.urls.nobody, stage.urls.b]);
    const me = await client.register(stage.at(0));
    const other = await stage.connect(stage.urls.b);
    await other.register(stage.at(1, thing("rock")));
    await toldUpTo(client, "enter");
    await fault("cut");
    equal(await toldUpTo(client, "reconnect"), [
      "disconnect",
      "leave rock lost",
      `reconnect, lost [${me}]`,
    ]);
    equal([client.server, client.objects.size], ["s1", 0]);
    await client.register(stage.at(0));
    await toldUpTo(client, "enter rock");
  },

  async "a server without the session is accepted only after the others were asked again"(stage) {
    let hellos = 0;
    // The second hello goes to b, and by then the way to a is open again.
    const token = async () => (++hellos === 2 ? `${await fault("heal")}` : "any");
    const client = await stage.connect([stage.urls.relayed, stage.urls.b], { token });
    await client.register(stage.at(0));
    await fault("cut");
    equal(await toldUpTo(client, "reconnect"), ["disconnect", "gap", "reconnect, lost []"]);
    equal([client.server, hellos], ["s0", 3]);
  },

  async "a restarted server is resumed, and its peers' clients are told of a gap"(stage) {
    const client = await stage.connect(stage.urls.b);
    const other = await stage.connect(stage.urls.a);
    const me = await client.register(stage.at(0, { name: "me", aura: 5 }));
    const rock = await other.register(stage.at(1, { name: "rock", aura: 5 }));
    await stage.settle();
    await fault("restart-b");
    await until(() => client.log.includes("reconnect, lost []") && other.log.length === 4);
    await stage.settle();
    equal(other.log, ["enter me", "leave me lost", "gap", "enter me"]);
    equal([...client.viewOf(me).keys()], [rock]);
  },

  async "a client whose session is taken over does not fight for it"(stage) {
    const first = await stage.connect(stage.urls.a);
    await stage.connect(stage.urls.a, { resume: first.resumeSecret });
    equal(await toldUpTo(first, "close"), ["close unauthorized"]);
    equal(await failure(() => first.sync()), "ConnectionError");
  },

  async "a request that ends the connection is not sent again"(stage) {
    const client = await stage.connect(stage.urls.a, { maxMessageBytes: 2 << 20 });
    const huge = stage.at(0, { name: "x".repeat(1 << 20) });
    equal(await failure(() => client.register(huge)), "ConnectionError");
    await client.sync();
    equal(client.log, ["error limit", "disconnect", "reconnect, lost []"]);
  },

  "pauses double up to a bound, at random, and start over only after a lasting connection"() {
    const servers = new Servers(["ws://a"], { firstRetryMs: 100, longestRetryMs: 600_000 });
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
