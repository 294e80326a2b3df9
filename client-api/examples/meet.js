import { PimsClient } from "pims-client";

const server = new URLSearchParams(location.search).get("server") ?? "ws://127.0.0.1:7401/ws";
const client = new PimsClient(server, {
  onEnter(observer, seen) {
    if (observer === me) document.body.append(`I see ${seen.name}`);
  },
});
await client.connect();
const me = await client.register({ name: "me", pos: [0, 0], aura: 5 });
await client.register({ name: "ball", pos: [100, 0], aura: 5 });
client.move({ id: me, pos: [92, 0] });
