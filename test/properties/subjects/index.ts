import type { Choices } from "../choices.js";
import { randomSpec } from "../random-specs.js";
import { randomCollect } from "./collect.js";
import { randomContinued } from "./continued.js";
import { randomCopybook } from "./copybook.js";
import { randomInterchange } from "./interchange.js";
import { randomLedger } from "./ledger.js";
import { randomList } from "./list.js";
import { randomLoadDefinition } from "./load-definition.js";
import { randomMaconomy } from "./maconomy.js";
import { randomRoster } from "./roster.js";
import { randomXml } from "./xml.js";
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

const ALL_MAKERS = [
  ...MAKERS,
  randomCopybook,
  randomRoster,
  randomInterchange,
  randomXml,
  randomContinued,
  randomLedger,
];

/** As `randomSubject`, with the kinds that release 0.1.0 has nothing of, or cannot read. */
export function anySubject(choose: Choices, turn: number): Subject {
  return ALL_MAKERS[turn % ALL_MAKERS.length](choose, true);
}
