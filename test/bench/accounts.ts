// The data of most benchmarks: records of 100 bytes and 10 mixed fields.

export const FIXED_SPEC = `
fields:
  id: { type: integer, width: 8 }
  name: { width: 24 }
  city: { width: 16 }
  opened: { type: date, format: YYYYMMDD }
  due: { type: date, format: YYYYMMDD }
  balance: { type: decimal, width: 11, scale: 2 }
  payment: { type: decimal, width: 9, scale: 2 }
  days: { type: integer, width: 4 }
  status: { width: 2 }
  reference: { width: 10 }
`;

/** Whole numbers below a bound, the same in every run. */
export function seeded(seed = 1) {
  let state = seed;
  return (below: number) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * below);
}

const WORDS = "Alder Birch Cedar Elm Hawthorn Juniper Larch Maple Oak Rowan Spruce Willow".split(" ");
const CITIES = "Aarhus Bergen Cork Delft Edinburgh Freiburg Ghent Helsinki".split(" ");

export function accounts(count = 200_000) {
  const random = seeded();
  const day = () => new Date(Date.UTC(2000, 0, 1 + random(9000))).toISOString().slice(0, 10);
  const amount = (below) => `${1 + random(below)}.${String(random(100)).padStart(2, "0")}`;
  const records = Array.from({ length: count }, (_, at) => ({
    id: at + 1,
    name: `${WORDS[random(12)]} ${WORDS[random(12)]} Ltd`,
    city: CITIES[random(8)],
    opened: day(),
    due: day(),
    balance: (random(10) === 0 ? "-" : "") + amount(1_000_000),
    payment: amount(10_000),
    days: random(1000),
    status: ["A", "OK", "CL"][random(3)],
    reference: `R${random(1e9)}`,
  }));
  // As they would come from a database or a request: flat strings, not the ropes that concatenation leaves.
  return JSON.parse(JSON.stringify(records));
}

export function spellAmount(amount: string, width: number) {
  const digits = amount.replace(".", "");
  return digits[0] === "-" ? `-${digits.slice(1).padStart(width - 1, "0")}` : digits.padStart(width, "0");
}

export function spellDate(iso: string) {
  return iso.slice(0, 4) + iso.slice(5, 7) + iso.slice(8);
}

/** The fixed-width file of some accounts, made without the code that is measured. */
export function fixedFile(records) {
  const line = (each) =>
    String(each.id).padStart(8, "0") +
    each.name.padEnd(24) +
    each.city.padEnd(16) +
    spellDate(each.opened) +
    spellDate(each.due) +
    spellAmount(each.balance, 11) +
    spellAmount(each.payment, 9) +
    String(each.days).padStart(4, "0") +
    each.status.padEnd(2) +
    each.reference.padEnd(10);
  return Buffer.from(records.map((each) => `${line(each)}\n`).join(""));
}
