export const ACCOUNTS = `
name: accounts
fields:
  id: { type: integer, width: 3 }
  name: { width: 6 }
  balance: { type: decimal, width: 6, scale: 2 }
`;

export const ACCOUNTS_FILE = "001North 001050\n002South -00029\n";

export const BANK = `
name: bank
parameters: { client: text }
controlList: { Payments: count(payment), Amount: sum(payment.amount) }
records:
  head:
    fields:
      code: { identifies: "1" }
      client: { width: 4, supply: client }
      made: { type: date, format: YYYYMMDD, supply: today() }
  batch:
    fields:
      code: { identifies: "5" }
      account: { width: 4 }
      total: { type: decimal, width: 5, scale: 2, equals: sum(payment.amount) }
  payment:
    fields:
      code: { identifies: "6" }
      amount: { type: decimal, width: 5, scale: 2 }
      note: { width: 3, optional: true }
structure:
  - head
  - batches+: { records: [batch, payment+], groupBy: [account], gather: true }
`;

export const BANK_FILE = "1ACME20260331\n5A   00086\n600029x  \n600057   \n5B   00100\n600100   \n";

/** Every shape of value that a record can have. */
export const SHAPES = `
name: shapes
delimiter: "|"
fields:
  text: text
  big: { type: integer, as: bigint }
  units: { type: decimal, scale: 2, as: units }
  exact: { type: decimal, optional: true }
  ok: { type: boolean }
  place: { fields: { city: text, zip: { optional: true } } }
  pair: { type: integer, repeat: 2, optional: true }
  tags: { separator: "/" }
`;
