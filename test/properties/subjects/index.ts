import type { Choices } from "../choices.js";
import { randomSpec } from "../random-specs.js";
import { randomCollect } from "./collect.js";
import { randomLedger } from "./ledger.js";
import { randomList } from "./list.js";
import { randomLoadDefinition } from "./load-definition.js";
import { randomMaconomy } from "./maconomy.js";
import { randomZid } from "./zid.js";
import { specOf, type Subject } from "./subject.js";

/** Every layout, framing, encoding and type, with values that read back as they were given. */
function randomLayout(choose: Choices, isNovel: boolean): Subject {
  const { keys, records } = randomSpec(choose, isNovel);
  if (keys.layout === "xml") return randomLayout(choose, isNovel);
  const sample = (choose) => {
    const given = records(choose);
    return { given, read: given };
  };
  return { ...specOf(keys), features: ["layouts"], sample };
}

const MAKERS = [
  ...[randomLedger, randomLayout, randomLedger, randomMaconomy, randomLedger],
  ...[randomCollect, randomLedger, randomZid, randomLedger, randomLoadDefinition, randomLayout],
  ...[randomList, randomLedger, randomList, randomMaconomy, randomLedger, randomList],
];

/** The kinds take turns, so that a short run has them all. `isNovel` allows what release 0.1.0 lacks. */
export function randomSubject(choose: Choices, turn: number, isNovel: boolean): Subject {
  return MAKERS[turn % MAKERS.length](choose, isNovel);
}
