name: nacha
description: A record of a NACHA file, which carries ACH payments between banks and their customers in the United States.
recordLength: 94
writeEncoding: ascii
blocking: { records: 10, filler: "9" }
defaults:
  integer: { sign: none }
  decimal: { scale: 2, sign: none }
  date: { format: YYMMDD }
  text: { characters: { allowed: "[ -~]", expected: printable ASCII characters, severity: quirk } }

# A rule with `severity: quirk` is one for which a bank rejects or returns what it is sent: writing refuses, reading warns.

parameters:
  offsetRoutingNumber: { type: text, optional: true, description: The bank of the account that balances each batch }
  offsetAccountNumber: { type: text, optional: true, description: That account }
  offsetSavings: { type: boolean, default: false, description: Whether it is a savings account }

variables:
  lastBatch: integer
  rejected: { type: boolean, description: Whether a reject report has marked the batch }
  # What the batch's entry class asks of its entries.
  takesZeroDollar: { type: boolean, per: batches }
  movesNoMoney: { type: boolean, per: batches }
  needsAddenda: { type: boolean, per: batches }
  needsTerminal: { type: boolean, per: batches }
  barredDirection: { type: text, per: batches }
  checkLimit: { type: integer, per: batches }
  highestTrace: integer
  imbalance:
    { type: decimal, scale: 2, per: batches, description: "Credits less debits, if there is an offset account" }

structure:
  - fileHeader
  - batches*:
      records:
        - batchHeader
        - entries+: [entry, addenda*]
        - offsetEntry?
        - batchControl
      groupBy:
        - serviceClass
        - companyName
        - companyDiscretionaryData
        - companyId
        - entryClass
        - entryDescription
        - descriptiveDate
        - effectiveDate
        - originatingDfi
  - fileControl

controlList:
  batches: count(batches)
  entries: count(entry)
  addenda: count(addenda)
  totalDebit: sum(entry.amount where entry.direction == "debit")
  totalCredit: sum(entry.amount where entry.direction == "credit")
  entryHash: sum(number(left(entry.routingNumber, 8))) % 10000000000

fieldSets:
  batchStart:
    recordType: { identifies: "5", hidden: true }
    serviceClass:
      description: 200 for credits and debits, 220 for credits only, 225 for debits only, 280 for advices
      type: integer
      width: 3
      values: [200, 220, 225, 280]
      supply: 'entryClass == "ADV" ? 280 : 200'
      assert: { that: value != 280, message: "200, 220 or 225", severity: quirk }
  batchEnd:
    effectiveDate:
      description: The day on which the entries are meant to settle. Returns often have none
      type: date
      optional: true
      invalid: warn
      assert: { that: 'value != null or matches(entryClass, "COR|ENR")', message: an effective date, severity: quirk }
    settlementDay:
      { description: "The day of the year, filled in by the ACH operator", type: integer, width: 3, optional: true }
    originatorStatus:
      {
        description: "1 for a bank, 2 for a federal agency, 0 for the ACH operator",
        width: 1,
        supply: '"1"',
        assert: { that: 'value in ("0", "1", "2")', message: "0, 1 or 2", severity: quirk },
      }
    originatingDfi:
      description: The first 8 digits of the originating bank's routing number; by default of the file's destination
      width: 8
      required: true
      pattern: '\d{8}|REJ0\w{4}'
      expected: the first 8 digits of a routing number
      characters: false
      supply: left(right(fileHeader.immediateDestination, 9), 8)
      assert: &notRejected
        that: not startsWith(value, "REJ")
        message: digits; REJ0 and a code mark what the bank has rejected
        severity: quirk
      set: { rejected: 'startsWith(value, "REJ")' }
    batchNumber:
      description: Unless it is given, one more than that of the batch before
      type: integer
      width: 7
      supply: lastBatch + 1
      assert:
        {
          that: value > lastBatch or index(batches) == 1,
          message: a higher number than that of the batch before,
          severity: quirk,
        }
  iatBatch:
    start: { use: batchStart }
    serviceClass: { supply: 200 }
    iatIndicator: { width: 16, default: "" }
    exchangeIndicator:
      description: FV fixed to variable, VF variable to fixed, FF no conversion
      width: 2
      assert: { that: 'value in ("FV", "VF", "FF")', message: "FV, VF or FF", severity: quirk }
    exchangeReferenceIndicator:
      description: 1 for a rate, 2 for a reference number, 3 for neither
      width: 1
      assert: { that: 'value in ("1", "2", "3")', message: "1, 2 or 3", severity: quirk }
    exchangeReference: { width: 15, default: "" }
    destinationCountry:
      description: ISO 3166 code
      width: 2
      assert: &country { that: 'matches(value, "^[A-Z]{2}$")', message: a country code of 2 capitals, severity: quirk }
    companyId:
      description: The originator's identification
      width: 10
      assert: &notZeros { that: 'matches(value, "[^ 0]")', message: more than blanks and zeros, severity: quirk }
    entryClass: { width: 3 }
    entryDescription: { description: Shown to the receiver, width: 10, assert: *notZeros }
    originatingCurrency: &currency
      description: ISO 4217 code
      width: 3
      assert: { that: 'matches(value, "^[A-Z]{3}$")', message: a currency code of 3 capitals, severity: quirk }
    destinationCurrency: *currency
    end: { use: batchEnd }

  entryStart:
    recordType: { identifies: "6", hidden: true }
    transactionCode:
      description: The kind of account and of entry, such as 22 for a credit to a checking account and 27 for a debit
      type: integer
      width: 2
      # prettier-ignore
      values: [
        21, 22, 23, 24, 26, 27, 28, 29, 31, 32, 33, 34, 36, 37, 38, 39, 41, 42, 43, 44, 46, 47, 48, 49, 51, 52, 53, 54, 55, 56
      ]
    codeDirection: { hidden: true, values: [credit, debit], value: 'transactionCode % 10 < 5 ? "credit" : "debit"' }
    direction:
      description: Whether the receiver's account is credited or debited
      values: [credit, debit]
      value: codeDirection
      supply: codeDirection
      assert: &sameDirection { that: value == codeDirection, message: the direction of the transaction code }
    routingNumber:
      description: The receiving bank, with its check digit
      width: 9
      required: true
      pattern: '\d{9}'
      expected: a routing number of 9 digits
      characters: false
      # Eight digits are more often a number that lost its leading zero than one that lacks its check digit.
      check: { rule: aba, write: verify }
  domesticStart:
    start: { use: entryStart }
    # The last digit of a code: 1 and 6 return or change, 2 and 7 pay, 3 and 8 are prenotes, 4 and 9 carry remittance data.
    transactionCode:
      assert:
        that: value % 5 != 4 or takesZeroDollar
        message: a zero-dollar code only in the classes CCD, CTX, IAT, ACK and ATX
        severity: quirk
    accountNumber:
      description: The receiver's account
      width: 17
      assert:
        {
          that: 'value != "" and not startsWith(value, " ")',
          message: "an account number, with no blank before it",
          severity: quirk,
        }
    amount:
      description: In dollars
      type: decimal
      width: 10
      assert:
        - &noAmount {
            that: transactionCode % 5 < 3 or value == 0,
            message: no amount in a prenote or a zero-dollar entry,
            severity: quirk,
          }
        - &anAmount {
            that: "transactionCode % 5 not in (0, 2) or value > 0",
            message: an amount above zero,
            severity: quirk,
          }
  directedStart:
    start: { use: domesticStart }
    direction:
      assert:
        - *sameDirection
        - that: value != barredDirection or transactionCode % 5 == 1
          message: a credit in CIE, and a debit in ARC, BOC, POP, RCK, TEL, TRC, TRX and XCK, unless the batch is a REVERSAL
          severity: quirk
  indicator:
    addendaIndicator: { type: integer, width: 1, equals: "count(addenda) > 0 ? 1 : 0" }
  trace:
    traceNumber:
      description: Unless it is given, the originating bank and a number above all before it in the file
      width: 15
      pattern: '\d{15}|REJ0\w{4}\d{7}'
      expected: a trace number of 15 digits
      characters: false
      supply: batchHeader.originatingDfi + padLeft(max(index(entry per file), highestTrace + 1), 7, "0")
      assert:
        - that: "rejected ? trace != null : startsWith(value, batchHeader.originatingDfi)"
          message: a trace number that starts with the batch's originatingDfi; REJ0 and a code mark what the bank has rejected
          severity: quirk
        - that: not (trace <= previous(entry.trace per batches))
          message: a higher trace number than the one before it in the batch
          severity: quirk
        - that: unique(entry.trace per file) or trace <= previous(entry.trace per batches)
          message: a trace number that no earlier batch has
          severity: quirk
    trace:
      {
        type: integer,
        hidden: true,
        optional: true,
        value: 'matches(traceNumber, "^\d{15}$") ? number(traceNumber) : null',
      }
    # Last of all, so that this entry is numbered after those before it.
    noted:
      type: integer
      hidden: true
      value: 0
      set:
        highestTrace: max(highestTrace, trace % 10000000)
        imbalance: >-
          offsetRoutingNumber == null and offsetAccountNumber == null ? 0 : imbalance + (direction == "credit" ? amount : -amount)
  entryEnd:
    indicator: { use: indicator }
    addendaIndicator:
      assert: &answered
        that: value == 1 or transactionCode % 5 != 1
        message: an addenda 99 or 98 with the code of a return or a change
        severity: quirk
    tracing: { use: trace }
  receiver:
    name:
      description: The receiver
      width: 22
      assert: &mandatory { that: value != "", message: a value in this mandatory field, severity: quirk }
  identification:
    identificationNumber: { description: The originator's reference for the receiver, width: 15, default: "" }
  discretionary:
    discretionaryData: { description: For the originating bank's own use, width: 2, default: "" }
  addendaCount:
    addendaCount: { type: integer, width: 4, optional: true, invalid: warn, equals: count(addenda), severity: quirk }

  addendaStart:
    recordType: { identifies: "7", hidden: true }
  entrySequence:
    entrySequence:
      description: The end of the entry's trace number
      type: integer
      start: 88
      width: 7
      optional: true
      equals: number(right(entry.traceNumber, 7))
      severity: quirk
  addendaTrace:
    traceNumber: { start: 80, width: 15, equals: entry.traceNumber, severity: quirk }
  iatBank:
    bankName: { width: 35, assert: *mandatory }
    bankIdQualifier:
      description: 01 for a national clearing number, 02 for a BIC, 03 for an IBAN
      width: 2
      assert: { that: 'value in ("01", "02", "03")', message: "01, 02 or 03", severity: quirk }
    bankId: { width: 34, assert: *mandatory }
    branchCountry: { description: ISO 3166 code, width: 3, assert: *country }
  iatPlace:
    cityAndState: { description: 'As in CITY*STATE\', width: 35, assert: *mandatory }
    countryAndPostalCode: { description: 'As in COUNTRY*CODE\', width: 35, assert: *mandatory }
    dateOfBirth: { description: YYYY-MM-DD or blank, width: 10, default: "" }
  original:
    originalTraceNumber:
      description: The entry that this one answers
      start: 7
      width: 15
      assert: &traceDigits { that: 'matches(value, "^\d{15}$")', message: a trace number of 15 digits, severity: quirk }
  originalBank:
    originalReceivingDfi:
      description: The first 8 digits of that entry's routing number
      start: 28
      width: 8
      assert: { that: 'matches(value, "^\d{8}$")', message: the first 8 digits of a routing number, severity: quirk }
  returned:
    returnTraceNumber: { start: 39, width: 15, assert: *traceDigits }
    returnSettlementDay: { description: The day of the year, type: integer, width: 3, optional: true }
    returnReasonCode: { description: The digits of the return's reason, width: 2, assert: *mandatory }

  totals:
    entryHash:
      description: The sum of the receiving banks' numbers, cut to its last 10 digits
      type: integer
      width: 10
      overflow: low-digits
      equals: sum(number(left(entry.routingNumber, 8)))
    totalDebit: { type: decimal, width: 12, equals: sum(entry.amount where entry.direction == "debit") }
    totalCredit: { type: decimal, width: 12, equals: sum(entry.amount where entry.direction == "credit") }
  batchTotals:
    recordType: { identifies: "8", hidden: true }
    serviceClass: { type: integer, width: 3, equals: batchHeader.serviceClass }
    entryAndAddendaCount: { type: integer, width: 6, equals: count(entry) + count(addenda) }
    totals: { use: totals }
  batchIdentity:
    statedDfi:
      { start: 80, width: 8, hidden: true, characters: false, supply: batchHeader.originatingDfi, assert: *notRejected }
    originatingDfi:
      start: 80
      width: 8
      equals: 'startsWith(statedDfi, "REJ") or rejected ? statedDfi : batchHeader.originatingDfi'
    batchNumber:
      { type: integer, width: 7, equals: batchHeader.batchNumber, set: { lastBatch: batchHeader.batchNumber } }
  fileTotals:
    recordType: { identifies: "9", hidden: true }
    batchCount:
      type: integer
      width: 6
      equals: count(batches)
      assert: { that: value > 0, message: at least one batch, severity: quirk }
    blockCount:
      description: Blocks of 10 records
      type: integer
      width: 6
      equals: round(count(record) / 10, 0, "up")
      severity: quirk
    entryAndAddendaCount: { type: integer, width: 8, equals: count(entry) + count(addenda) }
    totals: { use: totals }

records:
  fileHeader:
    fields:
      recordType: { identifies: "1", hidden: true }
      priorityCode:
        { width: 2, supply: '"01"', assert: { that: 'matches(value, "^\d\d$")', message: 2 digits, severity: quirk } }
      immediateDestination:
        description: The routing number of the bank that gets the file
        width: 10
        align: right
        assert:
          - that: not matches(value, "^0?\d{9}$") or passesCheck(right(value, 9), "aba")
            message: a routing number with the right check digit
          - { that: 'matches(value, "^\w?\d{9}$")', message: a routing number of 9 digits, severity: quirk }
      immediateOrigin:
        {
          description: "The sender: a routing number, or what the bank assigned",
          width: 10,
          align: right,
          assert: *notZeros,
        }
      creationDate: { description: Today unless it is given, type: date, invalid: warn, supply: today() }
      creationTime: { type: time, format: HHmm, optional: true, invalid: warn }
      fileIdModifier:
        description: Tells the files of one day apart
        width: 1
        supply: '"A"'
        assert:
          - { that: 'matches(value, "[A-Z0-9]")', message: a capital or a digit, severity: quirk }
          - that: unique(fileHeader.fileIdModifier per run)
            message: another one for each file of a day
            severity: warning
            only: writing
      recordSize: { constant: "094", hidden: true }
      blockingFactor: { constant: "10", hidden: true }
      formatCode: { constant: "1", hidden: true }
      destinationName: { width: 23, default: "" }
      originName: { width: 23, default: "" }
      referenceCode: { description: For the sender's own use, width: 8, default: "" }

  batchHeader:
    description: Opens a batch of one originator, entry class and effective date.
    fields:
      start: { use: batchStart }
      serviceClass:
        assert:
          {
            that: (value == 280) == (entryClass == "ADV"),
            message: 280 for advices and for nothing else,
            severity: quirk,
          }
      companyName: { description: "The originator, as the receiver knows it", width: 16, assert: *notZeros }
      companyDiscretionaryData: { description: For the originator's own use, width: 20, default: "" }
      companyId: { description: "What the bank assigned, often 1 and the tax number", width: 10, assert: *notZeros }
      entryClass:
        description: The standard entry class (SEC code), which decides the type of the entries
        width: 3
        values:
          [ACK, ADV, ARC, ATX, BOC, CCD, CIE, COR, CTX, DNE, ENR, MTE, POP, POS, PPD, RCK, SHR, TEL, TRC, TRX, WEB, XCK]
      entryDescription:
        description: Shown to the receiver, such as PAYROLL
        width: 10
        assert:
          - *notZeros
          - {
              that: 'entryClass != "RCK" or value in ("REDEPCHECK", "REVERSAL")',
              message: REDEPCHECK in an RCK batch,
              severity: quirk,
            }
          - { that: entryClass != "ENR" or value == "AUTOENROLL", message: AUTOENROLL in an ENR batch, severity: quirk }
      descriptiveDate: { description: Free text that is shown to the receiver, width: 6, default: "" }
      end: { use: batchEnd }
    set:
      takesZeroDollar: matches(entryClass, "CCD|CTX|ACK|ATX")
      movesNoMoney: matches(entryClass, "ACK|ATX|COR|DNE|ENR")
      needsAddenda: matches(entryClass, "DNE|ENR|TRX")
      needsTerminal: matches(entryClass, "MTE|POS|SHR")
      barredDirection: >-
        entryDescription == "REVERSAL" ? "" : entryClass == "CIE" ? "debit"
        : matches(entryClass, "ARC|BOC|POP|RCK|TEL|TRC|TRX|XCK") ? "credit" : ""
      checkLimit: 'matches(entryClass, "ARC|BOC|POP") ? 25000 : matches(entryClass, "RCK|XCK") ? 2500 : 0'
  iatBatchHeader:
    description: Opens a batch of international entries.
    kind: batchHeader
    fields:
      all: { use: iatBatch }
      entryClass: { identifies: IAT }
  iatChangeBatchHeader:
    description: Opens a batch of notifications of change to international entries.
    kind: batchHeader
    fields:
      all: { use: iatBatch }
      iatIndicator: { identifies: IATCOR, default: null }
      entryClass: { values: [COR, IAT], default: COR }

  entry:
    description: An entry of the classes PPD, CCD, ACK, DNE and COR.
    # With null, an entry outside any batch is still known, and is refused for its place.
    when: batchHeader.entryClass in ("PPD", "CCD", "ACK", "DNE", "COR", null) and batchHeader.iatIndicator == null
    assert: &moneyless
      that: >-
        not movesNoMoney or (amount == 0 and (transactionCode % 5 == 1
        or (takesZeroDollar and transactionCode in (24, 34)) or (needsAddenda and transactionCode in (23, 33))))
      message: "no amount, and a code of the class: 24 or 34 in ACK and ATX, 23 or 33 in DNE and ENR, that of a change in COR"
      severity: quirk
    fields:
      start: { use: domesticStart }
      transactionCode:
        named:
          checkingCredit: 22
          checkingCreditPrenote: 23
          checkingDebit: 27
          checkingDebitPrenote: 28
          savingsCredit: 32
          savingsCreditPrenote: 33
          savingsDebit: 37
          savingsDebitPrenote: 38
          ledgerCredit: 42
          ledgerDebit: 47
          loanCredit: 52
          loanReversal: 55
      identification: { use: identification }
      identificationNumber:
        { description: "The originator's reference for the receiver. ACK: the original trace number" }
      receiver: { use: receiver }
      discretionary: { use: discretionary }
      end: { use: entryEnd }
      addendaIndicator:
        assert:
          - *answered
          - &explained
            that: value == 1 or not (needsAddenda or (transactionCode % 5 == 4 and not movesNoMoney))
            message: an addenda 05 with a DNE, ENR, TRX or zero-dollar entry
            severity: quirk
  webEntry:
    description: An entry that was authorized online or by telephone (WEB, TEL).
    kind: entry
    when: batchHeader.entryClass in ("WEB", "TEL")
    fields:
      start: { use: directedStart }
      identification: { use: identification }
      receiver: { use: receiver }
      paymentType: { description: "S single, R recurring, ST standing authorization", width: 2, default: "" }
      end: { use: entryEnd }
  checkEntry:
    description: A converted or re-presented check (ARC, BOC, RCK).
    kind: entry
    when: batchHeader.entryClass in ("ARC", "BOC", "RCK")
    assert: &checkLimit
      that: checkLimit == 0 or amount <= checkLimit
      message: a check of at most 25,000 dollars, or 2,500 in RCK and XCK
      severity: quirk
    fields:
      start: { use: directedStart }
      checkSerialNumber: { width: 15, assert: *mandatory }
      name:
        {
          description: The receiver,
          width: 22,
          assert:
            { that: value != "" or batchHeader.entryClass != "RCK", message: a name in an RCK entry, severity: quirk },
        }
      discretionary: { use: discretionary }
      end: { use: entryEnd }
  cieEntry:
    description: A customer-initiated entry or a machine transfer (CIE, MTE).
    kind: entry
    when: batchHeader.entryClass in ("CIE", "MTE")
    assert: &terminal
      that: count(addenda02) > 0 or transactionCode % 5 in (1, 3) or not needsTerminal
      message: an addenda 02 with a POS, SHR or MTE payment
      severity: quirk
    fields:
      start: { use: directedStart }
      name: { description: The consumer, width: 15, assert: *mandatory }
      identificationNumber: { description: The consumer's number with the payee, width: 22, assert: *mandatory }
      discretionary: { use: discretionary }
      end: { use: entryEnd }
  popEntry:
    description: A check converted at the point of purchase (POP).
    kind: entry
    when: batchHeader.entryClass == "POP"
    assert: *checkLimit
    fields:
      start: { use: directedStart }
      checkSerialNumber: { width: 9, assert: *mandatory }
      terminalCity: { width: 4, assert: *mandatory }
      terminalState: { width: 2, assert: *mandatory }
      name: { description: The receiver, width: 22 }
      discretionary: { use: discretionary }
      end: { use: entryEnd }
  posEntry:
    description: A card payment at the point of sale (POS).
    kind: entry
    when: batchHeader.entryClass == "POS"
    assert: *terminal
    fields:
      start: { use: domesticStart }
      identification: { use: identification }
      receiver: { use: receiver }
      cardTransactionType: { description: 01 for a purchase, width: 2, assert: *mandatory }
      end: { use: entryEnd }
  shrEntry:
    description: A card payment in a shared network (SHR).
    kind: entry
    when: batchHeader.entryClass == "SHR"
    assert: *terminal
    fields:
      start: { use: domesticStart }
      cardExpiry:
        {
          description: MMYY,
          width: 4,
          assert:
            { that: 'matches(value, "^(0[1-9]|1[0-2])\d\d$")', message: a month and a year as MMYY, severity: quirk },
        }
      documentReference: { width: 11, assert: *mandatory }
      cardAccountNumber: { width: 22, assert: *mandatory }
      cardTransactionType: { description: 01 for a purchase, width: 2, assert: *mandatory }
      end: { use: entryEnd }
  trcEntry:
    description: A truncated or destroyed check (TRC, XCK).
    kind: entry
    when: batchHeader.entryClass in ("TRC", "XCK")
    assert: *checkLimit
    fields:
      start: { use: directedStart }
      checkSerialNumber:
        {
          width: 15,
          assert:
            { that: value != "" or batchHeader.entryClass == "TRC", message: the number of the check, severity: quirk },
        }
      processControl: { width: 6, assert: *mandatory }
      itemResearchNumber: { width: 16, assert: *mandatory }
      itemType: { description: "XCK: discretionary data", width: 2, default: "" }
      end: { use: entryEnd }
  ctxEntry:
    description: An entry with up to 9,999 addenda (CTX, ATX, TRX, ENR).
    kind: entry
    when: batchHeader.entryClass in ("CTX", "ATX", "TRX", "ENR")
    assert: *moneyless
    fields:
      start: { use: directedStart }
      identification: { use: identification }
      identificationNumber:
        { description: "The originator's reference for the receiver. ATX: the original trace number" }
      count: { use: addendaCount }
      name: { description: The receiving company or agency, width: 16, assert: *mandatory }
      reserved: { width: 2, default: "" }
      discretionary: { use: discretionary }
      discretionaryData: { description: "For the originating bank's own use. TRX: the item type" }
      end: { use: entryEnd }
      addendaIndicator: { assert: [*answered, *explained] }
  iatEntry:
    description: An international entry (IAT), or a notification of change to one.
    kind: entry
    when: batchHeader.entryClass == "IAT" or batchHeader.iatIndicator == "IATCOR"
    fields:
      start: { use: entryStart }
      count: { use: addendaCount }
      amount: { description: In dollars, type: decimal, start: 30, width: 10, assert: [*noAmount, *anAmount] }
      accountNumber: { description: The receiver's account, width: 35, assert: *mandatory }
      ofacIndicator: { description: The gateway's screening result, start: 77, width: 1, default: "" }
      secondaryOfacIndicator: { width: 1, default: "" }
      end: { use: entryEnd }
    assert:
      that: count(iatAddenda) == 7 or (count(iatAddenda) == 0 and count(addenda98) > 0)
      message: the addenda 10 to 16 after an IAT entry
  advEntry:
    description: An accounting advice from the ACH operator (ADV).
    kind: entry
    when: batchHeader.entryClass == "ADV"
    fields:
      start: { use: entryStart }
      transactionCode: { description: Odd for a credit and even for a debit, values: [81, 82, 83, 84, 85, 86, 87, 88] }
      codeDirection: { value: 'transactionCode % 2 == 1 ? "credit" : "debit"' }
      accountNumber: { description: The receiver's account, width: 15 }
      amount: { description: In dollars, type: decimal, width: 12 }
      adviceRoutingNumber: { description: The bank that the advice is about, width: 9 }
      fileId: { width: 5, default: "" }
      operatorData: { width: 1, default: "" }
      receiver: { use: receiver }
      discretionary: { use: discretionary }
      indicator: { use: indicator }
      operatorRoutingNumber: { width: 8 }
      dayOfYear: { type: integer, width: 3 }
      sequenceNumber: { description: Counted from 1 unless it is given, type: integer, width: 4, supply: index(entry) }
      trace: { type: integer, hidden: true, optional: true, value: sequenceNumber }
  offsetEntry:
    description: The entry that writing adds to balance a batch, if it is given an offset account. It is read as any other.
    kind: entry
    automatic: true
    writeOnly: true
    when: imbalance != 0
    assert:
      that: batchHeader.entryClass in ("PPD", "CCD", "CTX", "WEB")
      message: an offset account only for batches of the class PPD, CCD, CTX or WEB
    fields:
      start: { use: domesticStart }
      transactionCode: { supply: "(offsetSavings ? 30 : 20) + (imbalance > 0 ? 7 : 2)" }
      routingNumber: { supply: offsetRoutingNumber }
      accountNumber: { supply: offsetAccountNumber }
      amount: { supply: abs(imbalance) }
      identification: { use: identification }
      # In CTX the count of addenda stands before the name.
      name: { width: 22, supply: 'batchHeader.entryClass == "CTX" ? "0000OFFSET" : "OFFSET"' }
      discretionary: { use: discretionary }
      addendaIndicator: { type: integer, width: 1, equals: 0 }
      tracing: { use: trace }

  addenda02:
    description: The terminal of a POS, SHR or MTE entry.
    kind: addenda
    assert:
      that: batchHeader.entryClass in ("POS", "SHR", "MTE") and index(addenda02 per entries) == 1
      message: at most one addenda 02, after a POS, SHR or MTE entry
      severity: quirk
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "02", hidden: true }
      reference1: { width: 7, default: "" }
      reference2: { width: 3, default: "" }
      terminalId: { width: 6, assert: *mandatory }
      transactionSerialNumber: { width: 6, assert: *mandatory }
      transactionDate:
        {
          description: MMDD,
          width: 4,
          assert:
            {
              that: 'matches(value, "^(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$")',
              message: a month and a day as MMDD,
              severity: quirk,
            },
        }
      authorizationCodeOrExpiry: { width: 6, default: "" }
      terminalLocation: { width: 27, assert: *mandatory }
      terminalCity: { width: 15, assert: *mandatory }
      terminalState: { width: 2, assert: *mandatory }
      trace: { use: addendaTrace }
  addenda05:
    description: Remittance information.
    kind: addenda
    assert:
      that: >-
        batchHeader.entryClass in ("CTX", "ATX", "TRX", "ENR")
        or (batchHeader.entryClass in ("PPD", "CCD", "WEB", "CIE", "ACK", "DNE") and index(addenda05) == 1)
      message: no more addenda 05 than the entry class allows
      severity: quirk
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "05", hidden: true }
      paymentInformation: { description: "Free text, or a piece of an ANSI X12 message", width: 80 }
      addendaSequence: { type: integer, width: 4, optional: true, equals: index(addenda05), severity: quirk }
      sequence: { use: entrySequence }
  addenda10:
    description: "IAT: the payment and the receiver's name."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 1, message: addenda 10 right after its entry }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "10", hidden: true }
      transactionType:
        description: The reason for the payment, such as SAL or BUS
        width: 3
        assert:
          that: matches(value, "ANN|BUS|DEP|LOA|MIS|MOR|PEN|REM|RLS|SAL|TAX|ARC|BOC|MTE|POP|POS|RCK|SHR|TEL|WEB")
          message: a reason such as BUS, SAL or MIS, or an entry class such as WEB
          severity: quirk
      foreignAmount: { type: decimal, width: 18, optional: true }
      foreignTraceNumber: { width: 22, default: "" }
      receiverName: { width: 35, assert: *mandatory }
      sequence: { use: entrySequence }
  addenda11:
    description: "IAT: the originator's name and street."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 2, message: addenda 11 after addenda 10 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "11", hidden: true }
      originatorName: { width: 35, assert: *mandatory }
      originatorStreet: { width: 35, assert: *mandatory }
      sequence: { use: entrySequence }
  addenda12:
    description: "IAT: the originator's city and country."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 3, message: addenda 12 after addenda 11 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "12", hidden: true }
      place: { use: iatPlace }
      sequence: { use: entrySequence }
  addenda13:
    description: "IAT: the originating bank."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 4, message: addenda 13 after addenda 12 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "13", hidden: true }
      bank: { use: iatBank }
      sequence: { use: entrySequence }
  addenda14:
    description: "IAT: the receiving bank."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 5, message: addenda 14 after addenda 13 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "14", hidden: true }
      bank: { use: iatBank }
      sequence: { use: entrySequence }
  addenda15:
    description: "IAT: the receiver's identification and street."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 6, message: addenda 15 after addenda 14 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "15", hidden: true }
      receiverId: { width: 15, default: "" }
      receiverStreet: { width: 35, assert: *mandatory }
      sequence: { use: entrySequence }
  addenda16:
    description: "IAT: the receiver's city and country."
    kind: [addenda, iatAddenda]
    assert: { that: index(addenda) == 7, message: addenda 16 after addenda 15 }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "16", hidden: true }
      place: { use: iatPlace }
      sequence: { use: entrySequence }
  addenda17:
    description: "IAT: remittance information."
    kind: addenda
    assert:
      {
        that: index(addenda) > 7 and index(addenda17) <= 2,
        message: "at most two addenda 17, after addenda 16",
        severity: quirk,
      }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "17", hidden: true }
      paymentInformation: { width: 80 }
      addendaSequence: { type: integer, width: 4, optional: true, equals: index(addenda17), severity: quirk }
      sequence: { use: entrySequence }
  addenda18:
    description: "IAT: a foreign correspondent bank."
    kind: addenda
    assert:
      {
        that: index(addenda) > 7 and index(addenda18) <= 5,
        message: "at most five addenda 18, after addenda 16",
        severity: quirk,
      }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "18", hidden: true }
      bank: { use: iatBank }
      addendaSequence: { type: integer, start: 84, width: 4, optional: true, equals: index(addenda18), severity: quirk }
      sequence: { use: entrySequence }
  addenda98:
    description: A notification of change.
    kind: [addenda, answer]
    assert: &asChange
      - &onlyAnswer
        that: entry.transactionCode % 5 == 1 and index(answer) == 1
        message: one addenda 99 or 98, and only after the code of a return or a change
        severity: quirk
      - that: batchHeader.entryClass == "COR" or batchHeader.iatIndicator == "IATCOR"
        message: a change only in a COR batch
        severity: quirk
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "98", hidden: true }
      changeCode:
        description: What was wrong, such as C01 for the account number
        width: 3
        pattern: (?!C6[1-9]).*
        expected: the code of a change; C61 to C69 belong in an addenda98Refused
        assert: { that: 'matches(value, "C\d\d")', message: a change code such as C01, severity: quirk }
      original: { use: original }
      bank: { use: originalBank }
      correctedData: { description: Up to 29 characters; 35 for IAT, width: 35, assert: *mandatory }
      trace: { use: addendaTrace }
  addenda98Refused:
    description: The refusal of a notification of change.
    kind: [addenda, answer]
    assert: *asChange
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "98", hidden: true }
      refusalCode: { identifies: [C61, C62, C63, C64, C65, C66, C67, C68, C69] }
      original: { use: original }
      bank: { use: originalBank }
      correctedData: { width: 29, assert: *mandatory }
      changeCode: { description: Of the refused notification, width: 3 }
      changeTraceSequence: { description: The end of that notification's trace number, width: 7, assert: *mandatory }
      trace: { use: addendaTrace }
  addenda99:
    description: A return.
    kind: [addenda, answer]
    assert: &asReturn
      - *onlyAnswer
      - { that: batchHeader.entryClass != "COR", message: no return in a COR batch, severity: quirk }
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "99", hidden: true }
      reasonCode:
        description: Why, such as R01 for insufficient funds
        width: 3
        pattern: (?!R6[12789]|R7[0-7]).*
        expected: the code of a return; R61, R62 and R67 to R77 belong in an addenda99Dishonored or addenda99Contested
        assert: { that: 'matches(value, "R\d\d")', message: a return code such as R01, severity: quirk }
      original: { use: original }
      dateOfDeath: { description: For R14 and R15, type: date, optional: true, invalid: warn }
      bank: { use: originalBank }
      information:
        { description: "Free text. IAT: the original amount in 10 digits comes first", width: 44, default: "" }
      trace: { use: addendaTrace }
  addenda99Dishonored:
    description: A return that the originating bank sends back.
    kind: [addenda, answer]
    assert: *asReturn
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "99", hidden: true }
      reasonCode: { identifies: [R61, R62, R67, R68, R69, R70] }
      original: { use: original }
      bank: { use: originalBank }
      returned: { use: returned }
      information: { width: 21, default: "" }
      trace: { use: addendaTrace }
  addenda99Contested:
    description: A dishonored return that the receiving bank contests or corrects.
    kind: [addenda, answer]
    assert: *asReturn
    fields:
      start: { use: addendaStart }
      addendaType: { identifies: "99", hidden: true }
      reasonCode: { identifies: [R71, R72, R73, R74, R75, R76, R77] }
      original: { use: original }
      dateReturned: { type: date, optional: true, invalid: warn }
      bank: { use: originalBank }
      originalSettlementDay: { description: The day of the year, type: integer, width: 3, optional: true }
      returned: { use: returned }
      dishonoredTraceNumber: { width: 15, assert: *traceDigits }
      dishonoredSettlementDay: { description: The day of the year, type: integer, width: 3, optional: true }
      dishonoredReasonCode: { description: The digits of the dishonored return's reason, width: 2, assert: *mandatory }
      trace: { use: addendaTrace }

  batchControl:
    when: batchHeader.entryClass != "ADV"
    assert:
      that: count(answer) >= count(entry where entry.transactionCode % 5 == 1)
      message: an addenda 99 or 98 for each return or change in the batch
      severity: quirk
    fields:
      totals: { use: batchTotals }
      serviceClass:
        assert:
          - that: value != 220 or count(entry where entry.direction == "debit") == 0
            message: no debits in a batch of service class 220
          - that: value != 225 or count(entry where entry.direction == "credit") == 0
            message: no credits in a batch of service class 225
      totalCredit:
        { assert: { that: imbalance == 0, message: a batch that its offsetting entry balances, only: writing } }
      companyId: { width: 10, equals: batchHeader.companyId, severity: quirk }
      authenticationCode: { width: 19, default: "" }
      identity: { use: batchIdentity }
  advBatchControl:
    description: Closes a batch of advices.
    kind: batchControl
    when: batchHeader.entryClass == "ADV"
    fields:
      totals: { use: batchTotals }
      totalDebit: { width: 20 }
      totalCredit: { width: 20 }
      operatorData: { width: 19, default: "" }
      identity: { use: batchIdentity }
  fileControl:
    when: count(advEntry) == 0
    fields:
      totals: { use: fileTotals }
  advFileControl:
    description: Closes a file of advices.
    kind: fileControl
    when: count(advEntry) > 0
    fields:
      totals: { use: fileTotals }
      totalDebit: { width: 20 }
      totalCredit: { width: 20 }
