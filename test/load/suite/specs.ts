// Specs that several parts of the suite use.

/** `load` is the inside of the format's `load`. */
export function items(load = "", key = "true") {
  return `
delimiter: ","
${load && `load: { ${load} }`}
fields:
  id: { key: ${key} }
  name: {}
  amount: { type: decimal, scale: 2 }
`;
}

/** Debtors with payments that belong to them, by position unless `payment` says otherwise. */
export function family({ debtor = "", payment = "", fields = "" } = {}) {
  return `
delimiter: ","
records:
  debtor:
    load: { ${debtor} }
    fields:
      code: { identifies: D }
      account: { key: true }
      owing: { type: decimal, scale: 2 }
  payment:
    load: { owner: debtor, ${payment} }
    fields:
      code: { identifies: P }
      ${fields}
      number: { type: integer, key: true }
      amount: { type: decimal, scale: 2 }
`;
}

export const BY_ACCOUNT = family({ payment: "by: account", fields: "account: {}" });

export const BATCHES = `
delimiter: ","
records:
  head: { fields: { code: { identifies: H }, sender: {} } }
  batch: { fields: { code: { identifies: B }, currency: {} } }
  payment: { fields: { code: { identifies: P }, id: { key: true }, amount: { type: decimal, scale: 2 } } }
  trailer:
    fields:
      code: { identifies: T }
      total: { type: decimal, scale: 2, equals: sum(payment.amount) }
structure:
  - head
  - batches+: [batch, payment+]
  - trailer
`;
