name: mt942
description: A field of an MT942 interim report, which lists the transactions of a day so far and has no balances.
extends: mt940

structure:
  - envelope*: envelope | strayHyphen
  - statements+:
      - reference?
      - relatedReference?
      - account
      - statementNumber?
      - floorLimit*
      - created?
      - headerText*: text
      - transactions*: [transaction, text*]
      - turnover*
      - closingText*: text
      - end?
      - envelope*: envelope | strayHyphen

records:
  openingBalance: null
  closingBalance: null
  availableBalance: null
  forwardBalance: null

  floorLimit:
    description: Field 34F, the least amount that is reported.
    fields:
      lines: null
      currency:
        description: ISO 4217 code
        match: "[A-Z]{3}"
        expected: a currency code of 3 capitals
        set: { places: 'number(lookup(currencyPlaces, currency, "2"))' }
      mark:
        { description: Null if the limit holds for credits and debits, match: "[CD]", values: [C, D], optional: true }
      amount: { type: decimal, sign: none, match: '[1-9]\d{0,2}\.\d\d(?=0(?!\d))|\d+[,.]?\d*' }
      doubt: { use: thirdPlace }
  created:
    description: Field 13D, the time of the report.

  transaction:
    fields:
      mark:
        description: As in MT940, or EC for an expected credit and ED for an expected debit
        match: "[RE]?[CD]"
        expected: the mark C, D, RC, RD, EC or ED
        values: [C, D, RC, RD, EC, ED]
      lowers: { type: boolean, hidden: true, value: 'mark in ("D", "RC", "ED")' }
      amount:
        read: 'mark in ("D", "RC", "ED") ? -value : value'
        assert:
          - { that: value == 0 or (value < 0) == lowers, message: a sign that agrees with the mark }
          - {
              that: abs(value) < 1000000000000 or places == 0,
              message: an amount of at most 15 characters,
              severity: quirk,
            }
      currency: { description: That of the floor limit, optional: true, value: floorLimit.currency }

  turnover:
    description: Field 90D or 90C, the number and the sum of the debits or of the credits.
    fields:
      lines: null
      count:
        type: integer
        match: '\d+'
        expected: the number of transactions
        equals: 'mark == "D" ? count(transaction where transaction.lowers) : count(transaction where not transaction.lowers)'
      currency:
        match: "[A-Z]{3}"
        expected: a currency code of 3 capitals
        supply: floorLimit.currency
        assert:
          {
            that: floorLimit.currency == null or value == floorLimit.currency,
            message: the currency of the floor limit,
          }
      amount:
        description: Never negative
        type: decimal
        equals: >-
          mark == "D" ? -sum(transaction.amount where transaction.lowers) : sum(transaction.amount where not transaction.lowers)
