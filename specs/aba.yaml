name: aba
description: A record of an ABA (Cemtex) file, which carries direct entry payments to Australian banks.
recordLength: 120
lineEnd: crlf
writeEncoding: ascii
defaults:
  integer: { sign: none }
  decimal: { scale: 2, sign: none }

structure:
  - batches+:
      records: [header, payment+, trailer]
      groupBy: [bank, userName, userId, description, processingDate, fundingBsb, fundingAccount]

controlList:
  payments: count(payment)
  totalCredit: sum(payment.amount where payment.direction == "credit")
  totalDebit: sum(payment.amount where payment.direction == "debit")

records:
  header:
    description: The descriptive record, type 0.
    fields:
      recordType: { identifies: "0", hidden: true }
      bankData: { description: Blank by the standard; some banks ask for a BSB and an account, width: 17, default: "" }
      reelSequence: { type: integer, width: 2, default: 1 }
      bank: { description: "The abbreviation of the user's bank, such as CBA", width: 3, required: true }
      userName: { description: The user's name as the bank has it, start: 31, width: 26 }
      userId:
        description: The direct entry user number. Writing adds missing zeros
        width: 6
        write: 'matches(value, "^\d+$") ? padLeft(value, 6, "0") : value'
      description: { description: "What the payments are, such as PAYROLL", width: 12 }
      processingDate: { type: date, format: DDMMYY }
      moreBankData: { description: Blank by the standard; some banks take a time as HHmm, width: 40, default: "" }
      fundingBsb: { description: The `traceBsb` of payments that give none, inFile: false, optional: true }
      fundingAccount: { description: The `traceAccount` of payments that give none, inFile: false, optional: true }

  payment:
    description: A detail record, type 1.
    fields:
      recordType: { identifies: "1", hidden: true }
      bsb:
        description: The branch, as 062-000. Writing adds a missing hyphen
        width: 7
        required: true
        pattern: &bsb '\d{3}-\d{3}'
        write: &hyphenated 'matches(value, "^\d{6}$") ? left(value, 3) + "-" + right(value, 3) : value'
      accountNumber: { width: 9, align: right, trim: both, required: true }
      indicator:
        description: N for changed account details; W, X or Y for withholding tax; T for a transaction negotiation authority
        width: 1
        pattern: "[NTWXY]"
        default: ""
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
      accountName: { width: 32, assert: { that: 'value != ""', message: the account's name, severity: quirk } }
      reference: { description: "The lodgement reference, shown on the other party's statement", width: 18 }
      traceBsb:
        description: The user's own branch, to which a failed payment returns
        width: 7
        required: true
        pattern: *bsb
        write: *hyphenated
        supply: header.fundingBsb
      traceAccount:
        description: The user's own account
        width: 9
        align: right
        trim: both
        required: true
        supply: header.fundingAccount
      remitter:
        description: Shown on the other party's statement; by default the start of the user's name
        width: 16
        supply: left(header.userName, 16)
      withholdingTax: { description: In dollars; no part of any total, type: decimal, width: 8, default: 0 }

  trailer:
    description: The file total record, type 7.
    fields:
      recordType: { identifies: "7", hidden: true }
      bsb: { width: 7, equals: '"999-999"', severity: quirk, hidden: true }
      netTotal: { type: decimal, start: 21, width: 10, equals: abs(totalCredit - totalDebit) }
      totalCredit: { type: decimal, width: 10, equals: sum(payment.amount where payment.direction == "credit") }
      totalDebit: { type: decimal, width: 10, equals: sum(payment.amount where payment.direction == "debit") }
      paymentCount: { type: integer, start: 75, width: 6, equals: count(payment) }
