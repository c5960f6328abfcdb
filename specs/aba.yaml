name: aba
description: A record of an ABA (Cemtex) file, which carries direct entry payments to Australian banks.
recordLength: 120
lineEnd: crlf
writeEncoding: ascii
defaults:
  integer: { sign: none }
  decimal: { scale: 2, sign: none }
  text:
    characters:
      allowed: "[A-Za-z0-9 !#$%&'()*+,./:;=?@^_\\[\\]-]"
      expected: "letters, digits, blanks and the signs !#$%&'()*+,-./:;=?@[]^_"
      severity: quirk

structure:
  - batches+:
      records: [header, payment*, returns*: returnedPayment | refusedReturn, trailer]
      groupBy: [bank, userName, userId, description, processingDate, fundingBsb, fundingAccount]

controlList:
  payments: count(detail)
  totalCredit: sum(detail.amount where detail.direction == "credit")
  totalDebit: sum(detail.amount where detail.direction == "debit")

fieldSets:
  account:
    bsb:
      description: The branch, as 062-000. Writing adds a missing hyphen
      width: 7
      required: true
      pattern: &bsb '\d{3}-\d{3}'
      expected: &bsbInWords a BSB of 6 digits, as 062-000
      write: &hyphenated 'matches(value, "^\d{6}$") ? left(value, 3) + "-" + right(value, 3) : value'
    accountNumber:
      width: 9
      align: right
      trim: both
      required: true
      assert: &account
        that: matches(value, "^[A-Za-z0-9 -]*$") and matches(value, "[^0 -]")
        message: an account number of digits, letters and hyphens, and not only zeros
        severity: quirk
  movement:
    transactionCode:
      description: 13 for a debit, 50 to 57 for credits
      type: integer
      width: 2
      values: [13, 50, 51, 52, 53, 54, 55, 56, 57]
      supply: 50
      named:
        debit: 13
        credit: 50
        governmentInterest: 51
        familyAllowance: 52
        pay: 53
        pension: 54
        allotment: 55
        dividend: 56
        noteInterest: 57
    codeDirection: { hidden: true, values: [credit, debit], value: 'transactionCode == 13 ? "debit" : "credit"' }
    direction:
      description: Whether the account is credited or debited
      values: [credit, debit]
      value: codeDirection
      supply: codeDirection
      assert:
        { that: value == codeDirection, message: "the direction of the transaction code, which is 13 for a debit" }
    amount:
      description: In dollars
      type: decimal
      width: 10
      assert: { that: value > 0, message: an amount above zero, severity: quirk }
    accountName: { width: 32, assert: { that: not blank(value), message: the account's name, severity: quirk } }
    reference: { description: "The lodgement reference, shown on the other party's statement", width: 18 }
    traceBsb:
      description: The user's own branch, to which a failed payment returns
      width: 7
      required: true
      pattern: *bsb
      expected: *bsbInWords
      write: *hyphenated
      supply: header.fundingBsb
    traceAccount:
      description: The user's own account
      width: 9
      align: right
      trim: both
      required: true
      supply: header.fundingAccount
      assert: *account
    remitter:
      description: Shown on the other party's statement; by default the start of the user's name
      width: 16
      supply: left(header.userName, 16)
      assert: &mandatory { that: not blank(value), message: a value in this mandatory field, severity: quirk }
  answer:
    account: { use: account }
    reasonCode:
      description: >-
        1 invalid BSB, 2 payment stopped, 3 account closed, 4 customer deceased, 5 no such account, 6 refer to customer,
        8 invalid user number, 9 technically invalid
      width: 1
      assert: { that: 'matches(value, "[1-9]")', message: a digit from 1 to 9, severity: quirk }
    movement: { use: movement }
    traceBsb: { description: The branch of the account that the payment was meant for, supply: null }
    traceAccount: { description: That account, supply: null }
    originalDay: { description: The day of the month on which the payment was processed, type: integer, width: 2 }
    originalUserId: { description: The user number under which it was sent, width: 6, align: right }

records:
  header:
    description: The descriptive record, type 0.
    fields:
      recordType: { identifies: "0", hidden: true }
      bankData: { description: Blank by the standard; some banks ask for a BSB and an account, width: 17, default: "" }
      reelSequence:
        { type: integer, width: 2, default: 1, assert: { that: value > 0, message: a number from 1, severity: quirk } }
      bank:
        {
          description: "The abbreviation of the user's bank, such as CBA",
          width: 3,
          required: true,
          assert: { that: 'matches(value, "[A-Z]{3}")', message: 3 capitals, severity: quirk },
        }
      userName: { description: The user's name as the bank has it, start: 31, width: 26, assert: *mandatory }
      userId:
        description: The direct entry user number. Writing adds missing zeros
        width: 6
        write: 'matches(value, "^\d+$") ? padLeft(value, 6, "0") : value'
        assert: { that: 'matches(value, "^\d+$")', message: a user number of up to 6 digits, severity: quirk }
      description: { description: "What the payments are, such as PAYROLL", width: 12, assert: *mandatory }
      processingDate: { type: date, format: DDMMYY }
      moreBankData: { description: Blank by the standard; some banks take a time as HHmm, width: 40, default: "" }
      fundingBsb: { description: The `traceBsb` of payments that give none, inFile: false, optional: true }
      fundingAccount: { description: The `traceAccount` of payments that give none, inFile: false, optional: true }

  payment:
    description: A detail record, type 1.
    kind: detail
    fields:
      recordType: { identifies: "1", hidden: true }
      account: { use: account }
      indicator:
        description: N for changed account details; W, X or Y for withholding tax; T for a transaction negotiation authority
        width: 1
        pattern: "[NTWXY]"
        expected: N, T, W, X, Y or a blank
        default: ""
      movement: { use: movement }
      withholdingTax:
        description: In dollars; no part of any total
        type: decimal
        width: 8
        default: 0
        assert:
          that: value > 0 or indicator not in ("W", "X", "Y")
          message: an amount of tax with the indicator W, X or Y
          severity: quirk

  returnedPayment:
    description: A payment that the other bank has sent back, type 2. Its `bsb` and `accountNumber` are the user's own.
    kind: detail
    fields:
      recordType: { identifies: "2", hidden: true }
      all: { use: answer }
  refusedReturn:
    description: A return that was not accepted, type 3.
    kind: detail
    fields:
      recordType: { identifies: "3", hidden: true }
      all: { use: answer }
      reasonCode: { description: Why the return was refused }
      originalDay: { description: The day of the month of the return }

  trailer:
    description: The file total record, type 7.
    fields:
      recordType: { identifies: "7", hidden: true }
      bsb: { width: 7, equals: '"999-999"', severity: quirk, hidden: true }
      netTotal: { type: decimal, start: 21, width: 10, equals: abs(totalCredit - totalDebit) }
      totalCredit: { type: decimal, width: 10, equals: sum(detail.amount where detail.direction == "credit") }
      totalDebit: { type: decimal, width: 10, equals: sum(detail.amount where detail.direction == "debit") }
      paymentCount:
        {
          type: integer,
          start: 75,
          width: 6,
          equals: count(detail),
          assert: { that: count(detail) > 0, message: at least one payment },
        }
