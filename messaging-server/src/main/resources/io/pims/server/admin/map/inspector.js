import { amount, badge, byId, count, element, fill, row, titleOf } from "./text.js";

/** @import { Cluster } from "./cluster.js" */
/** @import { Detail } from "./picture.js" */

/** Tells of the selected object. Each button's value is the key of one that it sees. @param {Cluster} cluster */
export function showSelection({ selection, parts, things }) {
  if (!selection) {
    fill(byId("inspector"), [
      element("h2", "Object"),
      element(
        "p.muted",
        "Click a dot to learn what it sees, and what each other server is told of it.",
      ),
    ]);
    return;
  }
  const { thing, detail, ftSeconds } = selection;
  const peers = parts.flatMap((part) =>
    detail.toward
      .filter(({ instance }) => instance === part.header?.instance)
      .map(({ tier, aubvSeconds }) =>
        row(
          badge(part),
          tier.toLowerCase().replace("_", " "),
          aubvSeconds === null ? `over ${amount(ftSeconds)} s` : `${aubvSeconds.toFixed(1)} s`,
        ),
      ),
  );
  const seen = detail.sees.map((other) => {
    const colour = things.get(other.key)?.part.colour ?? "";
    const button = element("button", badge({ name: titleOf(other), colour }));
    button.setAttribute("value", String(other.key));
    return button;
  });
  const unlisted = detail.seenCount - seen.length;
  fill(byId("inspector"), [
    element("h3", badge({ name: titleOf(detail), colour: thing.part.colour })),
    element("p.muted", `${detail.id} on ${thing.part.name}`),
    element(
      "table",
      ...(detail.type ? [row("type", detail.type)] : []),
      row("position", thing.pos.map((value) => value.toFixed(1)).join(", ")),
      ...detail.kinds.map(kindRow),
      row("top speed", `${amount(detail.maxSpeed)} /s`),
      row("predicted area (PAI)", `radius ${amount(detail.pai)}`),
    ),
    ...(peers.length > 0
      ? [
          element("h2", "Toward other servers"),
          element(
            "table",
            row("", element("span.muted", "tier"), element("span.muted", "AUBV")),
            ...peers,
          ),
          element("p.muted", "AUBV: the soonest it could be seen from there."),
        ]
      : []),
    element("h2", `Sees ${count(detail.seenCount)}`),
    element("p", ...seen, unlisted > 0 ? `and ${count(unlisted)} more` : ""),
  ]);
}

/** @param {Detail["kinds"][number]} influence */
function kindRow({ kind, emits, senses }) {
  if (kind === "presence" && emits !== null && emits === senses) return row("aura", amount(emits));
  const radii = Object.entries({ emits, senses }).flatMap(([verb, radius]) =>
    radius === null ? [] : `${verb} ${amount(radius)}`,
  );
  return row(kind, radii.join(", "));
}
