name: mt940
description: A field of an MT940 bank statement, such as a balance or a transaction.
lineEnd: crlf
# Only the tags of this message start a record: a wrapped line of text can begin with ":12:" or with a hyphen.
# Nor does the rest of a card payment's time, where 2026-01-02T14:20:11 is wrapped after its hour.
continuation:
  start: '(?!(?<=\d[T ][0-2]\d\r?\n?):2\d:[0-5]\d(?!\d)):(?:13D|13(?=:\d{10})|2[01]|25P?|28[CD]?|34F|6[02][FM]|6[145]|86|90[CD]|NS|940):|\x01?\{1:|-(?:\}|(?:XXX)?[ \x03]*(?:[\r\n\x1a]|$))'
defaults:
  decimal: { scale: 2, point: ",", match: '\d+,?\d*' }
  date: { format: YYMMDD }

structure:
  - envelope*
  - statements+:
      - reference?
      - relatedReference?
      - account
      - statementNumber?
      - floorLimit*
      - created?
      - headerText*: text
      - openingBalance
      - openingText*: text
      - transactions*: [transaction, text*]
      - turnover*
      - closingBalance
      - availableBalance?
      - forwardBalance*
      - closingText*: text
      - end?
      - envelope*

controlList:
  statements: count(statements)
  transactions: count(transaction)
  totalCredit: sum(transaction.amount where transaction.amount > 0)
  totalDebit: -sum(transaction.amount where transaction.amount < 0)

fieldSets:
  balance:
    mark:
      description: C for credit, D for debit; by default from the amount's sign
      tag: ":"
      values: [C, D]
      supply: 'amount < 0 ? "D" : "C"'
    date: { type: date }
    currency: { description: ISO 4217 code, match: "[A-Z]{3}", optional: true, supply: openingBalance.currency }
    amount:
      description: Negative if the account is overdrawn
      type: decimal
      read: 'mark == "D" ? -value : value'
      write: abs(value)
      assert: { that: value == 0 or (value < 0) == (mark == "D"), message: a sign that agrees with the mark }
  paged:
    tag: { hidden: true }
    page:
      description: intermediate where a statement goes on in another message
      values: { F: final, M: intermediate }
      default: final
    balance: { use: balance }
  lines:
    text: { description: Lines are joined by LF, width: rest, trimChars: " \r\n" }

records:
  envelope:
    description: What stands around the statements, such as SWIFT's header blocks or the bank's name.
    fields:
      lines: { use: lines }
  reference:
    description: Field 20, which opens a statement.
    fields:
      tag: { identifies: ":20:", hidden: true }
      reference: { width: rest }
  relatedReference:
    description: Field 21.
    fields:
      tag: { identifies: ":21:", hidden: true }
      reference: { width: rest }
  account:
    description: Field 25.
    assert: { that: reference.reference != null, message: field 20 at the start of the statement, severity: quirk }
    fields:
      tag: { identifies: ":25", hidden: true }
      option: { description: P where a BIC follows on a second line, until: ":", default: "" }
      account: { description: "An IBAN, or the bank's own form of the number", width: rest }
  statementNumber:
    description: Field 28C, or the older 28.
    fields:
      tag: { identifies: ":28", hidden: true }
      option: { until: ":", hidden: true, supply: '"C"' }
      number: { match: '[^/\r\n]*', trim: both }
      page: { description: The message's number within the statement, tag: /, width: rest, optional: true }
  floorLimit:
    description: Field 34F, which some banks take over from MT942.
    fields:
      tag: { identifies: ":34F:", hidden: true }
      lines: { use: lines }
  created:
    description: Field 13D, or the older 13, which some banks add.
    fields:
      tag: { identifies: ":13", hidden: true }
      option: { until: ":", hidden: true, supply: '"D"' }
      time: { type: datetime, format: YYMMDDHHmm }
      utcOffset: { description: As +0100, width: rest, default: "" }

  openingBalance:
    description: Field 60F or 60M.
    fields:
      balance: { use: paged }
      tag: { identifies: ":60" }
      date:
        description: Null where the first statement of an account has zeros
        optional: true
        assert: { that: value != null, message: a date, severity: quirk }
      currency: { optional: false, supply: null }

  transaction:
    description: Field 61, a statement line.
    fields:
      tag: { identifies: ":61:", hidden: true }
      valueDigits:
        width: 6
        hidden: true
        supply: format(valueDate, "YYMMDD")
        assert:
          that: not matches(value, "02(29|30)$") or right(value, 2) == format(date(left(value, 2) + "0301", "YYMMDD") - 1, "DD")
          message: a day of the calendar; the last of February is taken
          severity: warning
      entryDigits:
        match: '\d{4}| {4}'
        optional: true
        hidden: true
        supply: format(entryDate, "MMDD")
      valueDate:
        description: Banks that count 30 days in every month write 29 or 30 February, which becomes its last day
        type: date
        value: >-
          matches(valueDigits, "02(29|30)$") ? date(left(valueDigits, 2) + "0301", "YYMMDD") - 1 : date(valueDigits, "YYMMDD")
      entryMonth: { type: integer, hidden: true, default: 0, value: "number(left(entryDigits, 2))" }
      entryYear:
        { hidden: true, value: 'text(year(valueDate) + round((month(valueDate) - entryMonth) / 12, 0, "half-down"))' }
      entryDate:
        description: The day of booking. The file has no year for it, so the one nearest to the value date is taken
        type: date
        optional: true
        value: >-
          entryDigits == "0000" ? null
          : entryDigits in ("0229", "0230") ? date(entryYear + "0301", "YYYYMMDD") - 1
          : date(entryYear + entryDigits, "YYYYMMDD")
        assert:
          that: format(value, "MMDD") == entryDigits
          message: a day of the calendar; the last of February is taken
          severity: warning
      mark:
        description: C credit, D debit, RC reversal of a credit, RD reversal of a debit; by default from the amount's sign
        match: R?[CD]
        values: [C, D, RC, RD]
        supply: 'amount < 0 ? "D" : "C"'
      fundsCode: { description: The third letter of the currency, match: "[A-Z]", optional: true }
      gap: { match: '\s*', hidden: true }
      amount:
        description: Negative if it lowers the balance
        type: decimal
        read: 'mark in ("D", "RC") ? -value : value'
        write: abs(value)
        assert:
          { that: 'value == 0 or (value < 0) == (mark in ("D", "RC"))', message: a sign that agrees with the mark }
      currency: { description: That of the opening balance, value: openingBalance.currency }
      transactionType:
        description: Such as NTRF for a transfer or NCHG for charges
        match: '[A-Z][A-Z\d ]{3}|(?=[\r\n]|$)'
        supply: '"NMSC"'
      customerReference: { match: '(?:(?!//)[^\r\n])*', trim: right, supply: '"NONREF"' }
      bankReference: { tag: //, match: '[^\r\n]*', trim: right, optional: true }
      lineEnd: { match: '[\r\n]*', hidden: true, supply: 'details == "" ? "" : "\n"' }
      details: { description: "The supplementary details, on a second line", width: rest, default: "" }
  information:
    description: Field 86, about the transaction before it or about the statement. Each bank has its own form.
    kind: text
    fields:
      tag: { identifies: ":86:", hidden: true }
      lines: { use: lines }
  nonSwift:
    description: Field NS, in which some banks add numbered lines of their own.
    kind: text
    fields:
      tag: { identifies: ":NS:", hidden: true }
      lines: { use: lines }

  turnover:
    description: Field 90D or 90C, which some banks take over from MT942.
    fields:
      tag: { identifies: ":90", hidden: true }
      mark: { description: C for the credits and D for the debits, until: ":", values: [C, D] }
      lines: { use: lines }
  closingBalance:
    description: Field 62F or 62M.
    fields:
      balance: { use: paged }
      tag: { identifies: ":62" }
      currency: { supply: null, equals: openingBalance.currency }
      amount: { equals: openingBalance.amount + sum(transaction.amount) }
  availableBalance:
    description: Field 64.
    fields:
      tag: { identifies: ":64", hidden: true }
      balance: { use: balance }
  forwardBalance:
    description: Field 65, what will be available on a later day.
    fields:
      tag: { identifies: ":65", hidden: true }
      balance: { use: balance }
  end:
    description: The hyphen that ends a message, with whatever the bank adds to it.
    automatic: true
    fields:
      tag: { identifies: "-", hidden: true }
      lines: { use: lines }
      text: { default: "" }
