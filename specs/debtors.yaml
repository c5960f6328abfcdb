name: debtors
description: Debtors placed with a collection agency, with their transactions and notes. An example of loading.
layout: fixed
load: { changeLog: true }

records:
  debtor:
    description: Creates the debtor, or brings the stored one up to date.
    load: { table: debtors }
    fields:
      code: { identifies: D }
      account: { width: 8, key: true }
      name: { width: 24 }
      city: { width: 16, load: { when: not blank(value) }, description: A blank leaves the stored city as it is. }
      phone: { width: 12, load: { preserve: true, log: false }, description: The agency's own number is kept. }
      placed: { type: date, format: YYYYMMDD }
      owing: { type: decimal, width: 11, scale: 2, sign: trailing-overpunch }

  transaction:
    description: Is stored once, however often it is sent.
    load: { table: transactions, owner: debtor, by: account, ifFound: skip }
    fields:
      code: { identifies: T }
      account: { width: 8 }
      posted: { type: date, format: YYYYMMDD, key: true }
      reference: { width: 10, key: true }
      kind: { width: 1, values: { P: payment, F: fee, I: interest } }
      amount: { type: decimal, width: 11, scale: 2, sign: trailing-overpunch }

  note:
    description: Notes come out by date, and those without one last.
    load: { table: notes, owner: debtor, by: account, ifOwnerMissing: skip }
    fields:
      code: { identifies: N }
      account: { width: 8 }
      written: { type: date, format: YYYYMMDD, optional: true, key: true }
      text: { width: 50, key: true }

  trailer:
    fields:
      code: { identifies: Z }
      debtors: { type: integer, width: 7, equals: count(debtor) }
      owing: { type: decimal, width: 13, scale: 2, sign: trailing-overpunch, equals: sum(debtor.owing) }
      amount: { type: decimal, width: 13, scale: 2, sign: trailing-overpunch, equals: sum(transaction.amount) }

structure:
  - accounts*: [debtor, transaction*, note*]
  - trailer
