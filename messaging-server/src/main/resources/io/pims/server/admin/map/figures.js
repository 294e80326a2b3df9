import { badge, byId, count, fill, row } from "./text.js";

/** @import { Part } from "./part.js" */
/** @import { Header } from "./picture.js" */

/** @type {[string, (part: Part, header: Header) => string][]} */
const FIGURES = [
  ["objects", (_, { worlds }) => count(worlds.reduce((sum, { objects }) => sum + objects, 0))],
  ["clients", (_, { clients }) => count(clients)],
  ["peers", (_, { peers }) => count(peers)],
  ["moves in /s", (part) => count(part.rate("moves"))],
  ["updates out /s", (part) => count(part.rate("updates"))],
  ["to peers /s", (part) => count(part.rate("records"))],
  ["dropped /s", (part) => count(part.rate("dropped"))],
  [
    "tick, ms",
    (part) => ((1000 * part.rate("tickSeconds")) / (part.rate("ticks") || 1)).toFixed(2),
  ],
];

/** Shows each server's figures, and their traffic against flooding. @param {Part[]} parts */
export function showFigures(parts) {
  fill(byId("servers"), [
    row("", ...parts.map(badge)),
    ...FIGURES.map(([name, figure]) =>
      row(name, ...parts.map((part) => (part.live ? figure(part, part.live) : "–"))),
    ),
  ]);

  let sent = 0;
  let flood = 0;
  for (const part of parts) {
    sent += part.rate("records");
    flood += part.rate("moves") * (part.live?.peers ?? 0);
  }
  const percent = flood > 0 ? (100 * sent) / flood : 0;
  const share = flood > 0 ? `${percent.toFixed(1)}%` : "–";
  const words =
    flood > 0
      ? `${count(sent)} records a second. Sending every move to every server would take ${count(flood)}.`
      : "This needs two servers, and something that moves.";
  byId("share").textContent = share;
  byId("share-bar").style.width = `${Math.min(percent, 100)}%`;
  byId("traffic").textContent = words;
}
