name: mt940
description: A field of an MT940 bank statement, such as a balance or a transaction.
lineEnd: crlf
continuation:
  # Only the tags of this message start a record: a wrapped line of text can begin with ":12:" or with a hyphen.
  # Nor does the rest of a card payment's time, where 2026-01-02T14:20:11 is wrapped after its hour.
  # The hyphen may have SWIFT's brace after it, which is an å in the Swedish 7-bit set.
  start: '(?!(?<=\d[T ][0-2]\d\s*):2\d:[0-5]\d(?!\d)):(?:13D|13(?=:\d{10})|(?:2[0158]|6[01245]|86|90)[A-Za-z]?|34F|NS|94[02]) ?:|\x01?\{1:|-(?:\}|\xc3\xa5|\xe5(?![a-z])|(?:XXX)?[ \x03]*(?:[\r\n\x1a]|$|:20:|\{[15]:|\xef\xbb\xbf))'
  # Tags may be indented, and so may a hyphen outside field 86. Field 20 may go on the last line of what is before it.
  gap: '^[ \t]+(?!-)|^[ \t]+(?<!^:86:[^]*)|(?=[ \x03]*:20:)(?<=(?:\{|\xa4|\xe4)4:|^-\}?X*|\}\}|^:6[245][FM]?:\w+[,.]\d*)[ \x03]*'
  otherLineEnd: "@@"
defaults:
  decimal:
    scale: 2
    scaleFrom: places
    point: ","
    otherPoint: "."
    barePoint: true
    match: '\d+[,.]?\d*'
    expected: an amount such as 1234,56
  date: { format: YYMMDD }
  text:
    characters:
      allowed: "[A-Za-z0-9/?:().,'+ \\r\\n-]"
      expected: "SWIFT's characters: letters without accents, digits, blanks and /-?:().,'+"
      severity: quirk

variables:
  places: { type: integer, default: 2 }

tables:
  # The currencies of ISO 4217 that do not have two decimal places.
  # prettier-ignore
  currencyPlaces: {
    BIF: 0, CLP: 0, DJF: 0, GNF: 0, ISK: 0, JPY: 0, KMF: 0, KRW: 0, PYG: 0, RWF: 0, UGX: 0, UYI: 0, VND: 0, VUV: 0,
    XAF: 0, XOF: 0, XPF: 0, BHD: 3, IQD: 3, JOD: 3, KWD: 3, LYD: 3, OMR: 3, TND: 3, CLF: 4, UYW: 4
  }

structure:
  - envelope*: envelope | strayHyphen
  - statements+:
      - reference?
      - relatedReference?
      - account
      - statementNumber?
      - floorLimit*
      - created?
      - headerText*: text | strayHyphen
      - openingBalance
      - openingText*: text | strayHyphen
      - transactions*: [transaction, text*: text | strayHyphen]
      - turnover*
      - closingBalance
      - availableBalance?
      - forwardBalance*
      - closingText*: text
      - end?
      - envelope*: envelope | strayHyphen

controlList:
  statements: count(statements)
  transactions: count(transaction)
  totalCredit: sum(transaction.amount where transaction.amount > 0)
  totalDebit: 0.00 - sum(transaction.amount where transaction.amount < 0)

fieldSets:
  thirdPlace:
    amountEnd:
      match: "0?"
      hidden: true
      characters: false
      assert:
        that: value == "" or places > 2
        message: an amount with a decimal comma; a point before three digits is taken for one, but could mark thousands
        severity: warning
  balance:
    mark:
      description: C for credit, D for debit; by default from the amount's sign
      tag: ":"
      values: [C, D]
      supply: 'amount < 0 ? "D" : "C"'
    dateDigits: { width: 6, hidden: true, characters: false, supply: 'coalesce(format(date, "YYMMDD"), "000000")' }
    date:
      description: A day past the end of its month, as banks with months of 30 days write it, becomes the last
      type: date
      value: >-
        matches(dateDigits, "(02(29|3[01])|(0[469]|11)31)$") ? addMonths(date(left(dateDigits, 4) + "01", "YYMMDD"), 1) - 1
        : date(dateDigits, "YYMMDD")
      assert:
        - &inCalendar {
            that: 'value == null or format(value, "YYMMDD") == dateDigits',
            message: a day of the calendar; the last of the month is taken,
            severity: warning,
          }
        - &inCentury {
            that: year(value) >= 1950 and year(value) < 2050,
            message: a year from 1950 to 2049,
            only: writing,
          }
    currency:
      description: ISO 4217 code
      match: "[A-Z]{3}"
      expected: a currency code of 3 capitals
      optional: true
      supply: openingBalance.currency
      set: { places: 'number(lookup(currencyPlaces, coalesce(currency, openingBalance.currency, ""), "2"))' }
    amount:
      description: Negative if the account is overdrawn
      type: decimal
      # The last zero of 1.000 is left to the next field, which warns of it.
      match: &amount '[1-9]\d{0,2}\.\d\d(?=0(?!\d))|\d+[,.]?\d*'
      read: 'mark == "D" ? -value : value'
      write: abs(value)
      assert:
        - { that: value == 0 or (value < 0) == (mark == "D"), message: a sign that agrees with the mark }
        - &fifteen {
            that: abs(value) < 1000000000000 or places == 0,
            message: an amount of at most 15 characters,
            severity: quirk,
          }
    doubt: { use: thirdPlace }
    after:
      match: '[ \t]*(?:[\r\n][^]*|$)'
      expected: the end of the line after the amount
      hidden: true
      characters: false
      assert:
        - &noTag
          that: not matches(value, ":6[0245][FM]? ?:[CD]\d{6}|:61 ?:\d{6}|(^|\n)\W*(61 ?[:;]|:61 ?|61(?=\w+,\d*[NFS]))\d{6}(\d{4}| {4})?[RE]?[CD][A-Z]? *\d|\n\W*:86:|(^|\n)\W*:2[0158][A-Z]? ?:(?![0-5]\d(?!\d))")
          message: free text without a field in it; a tag must begin its line
        - { that: blank(value), message: nothing after a balance; this text is passed over, severity: warning }
  paged:
    tag: { hidden: true }
    page:
      description: intermediate where a statement goes on in another message
      values: { F: final, M: intermediate }
      default: final
    balance: { use: balance }
  lines:
    text: { description: Lines are joined by LF, width: rest, trimChars: " \r\n", assert: *noTag }
  reference:
    reference:
      width: rest
      assert:
        that: matches(value, "^(?!/|.*//|.*/$).{1,16}$")
        message: a reference of 1 to 16 characters, with no slash at either end and no two in a row
        severity: quirk
  hyphen:
    tag: { identifies: "-", hidden: true }
    lines: { use: lines }
    text: { default: "", characters: false }
  # Field 86 comes in two structured styles. Both are turned into one line for each key, such as "EREF+INV-7".
  structured:
    joined: { hidden: true, value: 'replace(text, "\n", "")' }
    marked:
      hidden: true
      value: 'matches(joined, "^(\d{3})?\?\d\d") ? replaceMatches(joined, "\?(?=\d\d)", "\n") : ""'
    # Without SEPA's keys a subfield is a line of 27 characters, and one that is shorter ends a word.
    subfields:
      hidden: true
      value: >-
        matches(marked, "[A-Z]{4}\+") ? marked
        : replaceMatches(marked, "(?=\n(?:2\d|6[0-3]|33)\S)(?<=\n(?:2\d|6[0-2]|32).{0,25}\S)", " ")
    keys:
      hidden: true
      value: >-
        subfields != ""
        ? replaceMatches(replaceMatches(subfields, "^.*(?:\n2\d)?|\n(?:2\d|6[0-3])|\n.*", ""),
        "(?=(?:EREF|KREF|MREF|CRED|DEBT|COAM|OAMT|SVWZ|ABWA|ABWE|IBAN|BIC|PURP)\+|MTLG:)", "\n")
        : matches(joined, "^(\d{3} ?)?/[A-Z]{2,4}/")
        ? "\n" + replaceMatches(joined,
        "/*\s*/(?=(?:TRTP|TRCD|IBAN|BBAN|BIC|NAME|ADDR|ID|REMI|EREF|PREF|IREF|KREF|MARF|MREF|CSID|SVCL|ORDP|BENM|CNTP|ULT[BCD]|PURP|RTRN|ISDT|ACCW|OCMT|CHGS|EXCH)/)|/$", "\n")
        : ""
    businessCode:
      description: "The kind of transaction, such as 166 for a SEPA credit: the three digits before ?00"
      optional: true
      value: extract(subfields, "^\d{3}")
    postingText:
      description: "The kind of transaction in words: ?00 or /TRTP/"
      optional: true
      value: coalesce(extract(subfields, "\n00 *(.*\S)"), extract(keys, "\nTRTP/ *(.*\S)"))
    counterpartyName:
      description: "The payer of a credit, or the payee of a debit: ?32 and ?33, /NAME/ or /CNTP/"
      optional: true
      value: >-
        coalesce(extract(replace(subfields, "\n33", ""), "\n32 *(.*\S)"),
        transaction.amount < 0 ? extract(keys, "\nBENM\nNAME/ *(.*\S)") : extract(keys, "\nORDP\nNAME/ *(.*\S)"),
        extract(keys, "(?<!\nULT.)\nNAME/ *(.*\S)"), extract(keys, "\nCNTP/[^/\n]*/[^/\n]*/ *([^/\n]*[^/\s])"))
    counterpartyAccount:
      description: "That party's IBAN or account number: ?31, /IBAN/, /BBAN/ or /CNTP/"
      optional: true
      value: coalesce(extract(subfields, "\n31 *(.*\S)"), extract(keys, "\n(?:[IB]BAN|CNTP)[+/] *([^/\s]+)"))
    counterpartyBank:
      description: "That party's BIC or bank code: ?30, /BIC/ or /CNTP/"
      optional: true
      value: coalesce(extract(subfields, "\n30 *(.*\S)"), extract(keys, "\n(?:BIC|CNTP/[^/\n]*)[+/] *([^/\s]+)"))
    remittance:
      description: "What the payment is for: SVWZ+ or else the text of ?20 to ?29 and ?60 to ?63, or /REMI/"
      optional: true
      value: coalesce(extract(keys, "\n(?:SVWZ\+|REMI/(?:USTD//?|STRD/\w*/)?(?!USTD\b)) *(.*\S)"), extract(keys, "^ *(.*\S)"))
    endToEndId:
      description: "The reference that the payer gave: EREF+ or /EREF/"
      optional: true
      value: extract(keys, "\nEREF[+/] *(.*\S)")
    batchId:
      description: "The reference of the account holder's own order: KREF+ or /PREF/"
      optional: true
      value: extract(keys, "\n[KP]REF[+/] *(.*\S)")
    mandateId:
      description: "The mandate of a direct debit: MREF+ or /MARF/"
      optional: true
      value: extract(keys, "\n(?:MREF|MARF)[+/] *(.*\S)")
    creditorId:
      description: "The creditor of a direct debit: CRED+ or /CSID/"
      optional: true
      value: extract(keys, "\n(?:CRED|CSID)[+/] *(.*\S)")

records:
  envelope:
    description: What stands around the statements, such as SWIFT's header blocks or the bank's name.
    fields:
      lines: { use: lines }
      text: { characters: false }
  reference:
    description: Field 20, which opens a statement.
    fields:
      tag: { identifies: ":20:", hidden: true }
      value: { use: reference }
  relatedReference:
    description: Field 21.
    fields:
      tag: { identifies: ":21:", hidden: true }
      value: { use: reference }
  account:
    description: Field 25.
    assert: { that: reference.reference != null, message: field 20 at the start of the statement, severity: quirk }
    fields:
      tag: { identifies: ":25", hidden: true }
      option: { description: P where a BIC follows on a second line, until: ":", default: "" }
      account:
        {
          description: "An IBAN, or the bank's own form of the number",
          width: rest,
          assert:
            [
              *noTag,
              {
                that: 'matches(value, "^.{1,35}(\n\w{8,11})?$")',
                message: an account of 1 to 35 characters,
                severity: quirk,
              },
            ],
        }
  statementNumber:
    description: Field 28C, or the older 28.
    fields:
      tag: { identifies: ":28", hidden: true }
      option: { until: ":", hidden: true, supply: '"C"' }
      number:
        {
          match: '[^/\r\n]*',
          expected: a number without a slash or a line end,
          trim: both,
          assert:
            &fiveDigits { that: 'matches(value, "^\d{1,5}$")', message: a number of 1 to 5 digits, severity: quirk },
        }
      page:
        {
          description: The message's number within the statement,
          tag: /,
          width: rest,
          optional: true,
          assert: [*noTag, *fiveDigits],
        }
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
      utcOffset: { description: As +0100, width: rest, default: "", assert: *noTag }

  openingBalance:
    description: Field 60F or 60M.
    fields:
      balance: { use: paged }
      tag: { identifies: ":60" }
      date:
        description: Null where the first statement of an account has zeros
        optional: true
        value: >-
          dateDigits in ("000000", "") ? null
          : matches(dateDigits, "(02(29|3[01])|(0[469]|11)31)$") ? addMonths(date(left(dateDigits, 4) + "01", "YYMMDD"), 1) - 1
          : date(dateDigits, "YYMMDD")
        assert: [*inCalendar, *inCentury, { that: value != null, message: a date, severity: quirk }]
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
        expected: a month and a day
        optional: true
        hidden: true
        supply: format(entryDate, "MMDD")
      valueDate:
        description: Banks that count 30 days in every month write 29 or 30 February, which becomes its last day
        type: date
        value: >-
          matches(valueDigits, "02(29|30)$") ? date(left(valueDigits, 2) + "0301", "YYMMDD") - 1 : date(valueDigits, "YYMMDD")
        assert: *inCentury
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
        expected: the mark C, D, RC or RD
        values: [C, D, RC, RD]
        supply: 'amount < 0 ? "D" : "C"'
      fundsCode:
        { description: The third letter of the currency, match: "[A-Z]", expected: one capital, optional: true }
      gap: { match: '\s*', hidden: true }
      amount:
        description: Negative if it lowers the balance
        type: decimal
        match: *amount
        read: 'mark in ("D", "RC") ? -value : value'
        write: abs(value)
        assert:
          - { that: 'value == 0 or (value < 0) == (mark in ("D", "RC"))', message: a sign that agrees with the mark }
          - *fifteen
      doubt: { use: thirdPlace }
      currency: { description: That of the opening balance, value: openingBalance.currency }
      secondGap: { match: '(?: {1,3}(?=[A-Z][A-Z\d]{3}))?', hidden: true }
      transactionType:
        description: Such as NTRF for a transfer or NCHG for charges. Empty where the bank gives none
        match: '(?!NONREF)[A-Z][A-Z\d ]{3}| {4}|(?= *(?:NONREF|//|[\r\n]|$))'
        expected: a type code such as NTRF after the amount
        supply: '"NMSC"'
        read: 'blank(value) ? "" : value'
        write: padRight(value, 4)
        assert: { that: value != "", message: a type code such as NTRF, severity: quirk }
      customerReference:
        match: '(?:(?!//)[^\r\n])*'
        expected: a reference of one line, without two slashes in a row
        trim: right
        supply: '"NONREF"'
        assert:
          [
            *noTag,
            &sixteen { that: length(value) <= 16, message: a reference of at most 16 characters, severity: quirk },
          ]
      bankReference:
        {
          tag: //,
          match: '[^\r\n]*',
          expected: a reference of one line,
          trim: right,
          optional: true,
          assert: [*noTag, *sixteen],
        }
      lineEnd: { match: '[\r\n]*', hidden: true, supply: 'details == "" ? "" : "\n"' }
      details:
        description: The supplementary details, on a second line
        width: rest
        default: ""
        assert:
          - *noTag
          - that: matches(value, "^(?![:-]).{0,34}$")
            message: one line of at most 34 characters, which does not begin with a colon or a hyphen
            severity: quirk
  information:
    description: Field 86, about the transaction before it or about the statement. Each bank has its own form.
    kind: text
    fields:
      tag: { identifies: ":86", hidden: true }
      colon: { match: " ?:", expected: a colon, hidden: true, supply: '":"' }
      lines: { use: lines }
      text:
        assert:
          - *noTag
          - that: matches(value, "^.{0,65}(\n(?![:-]).{0,65}){0,5}$")
            message: at most 6 lines of 65 characters, of which no further one begins with a colon or a hyphen
            severity: quirk
      parts: { use: structured }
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
      all: { use: hyphen }
  strayHyphen:
    description: A line of one hyphen where no message can end.
    fields:
      all: { use: hyphen }
