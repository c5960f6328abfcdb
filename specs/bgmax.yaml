name: bgmax
description: A record of a BgMax file, in which Sweden's Bankgirot reports incoming payments.
writeEncoding: latin1
recordLength: 80
lineEnd: crlf
defaults:
  integer: { sign: none }
  decimal: { scale: 2, sign: none }

structure:
  - start
  - sections*:
      records:
        - opening
        - transactions*: [transaction, detail*]
        - deposit
  - end

controlList:
  deposits: count(deposit)
  payments: count(payment)
  deductions: count(deduction)
  totalSEK: sum(deposit.amount where deposit.currency == "SEK")
  totalEUR: sum(deposit.amount where deposit.currency == "EUR")

fieldSets:
  referenced:
    recordType: { hidden: true }
    payerBankgiro:
      { description: Empty if it is not known, width: 10, align: right, pad: "0", removeBlanks: true, default: "" }
    reference:
      description: An OCR number or free text, as `referenceCode` says
      width: 25
      trim: both
      default: ""
      write: "referenceCode == 2 ? padLeft(value, 25) : padRight(value, 25)"
    amount: { description: In the section's currency, type: decimal, width: 18 }
    referenceCode:
      description: 0 or 1 no reference, 2 a correct OCR number, 3 one or several references, 4 a correct reference, 5 a wrong one
      type: integer
      width: 1
    channel:
      { description: "1 through a bank, 2 supplier payment, 3 paper form, 4 direct debit", type: integer, width: 1 }
    serialNumber:
      {
        description: Bankgirot's number for the payment,
        width: 12,
        align: right,
        pad: "0",
        removeBlanks: true,
        default: "",
      }
    hasImage: { description: Whether there is an image of the form, type: boolean, yes: "1", no: "0", default: false }
  extra:
    all: { use: referenced }
    # Bankgirot's own example has tabs for blanks here. The digits that end the record then show where the field ends.
    reference: { width: null, match: '[^\t]{25}|.*?(?=\d{33} *$)', trimChars: " \t" }
    amount: { description: The part of the payment that the reference covers; often zero. No part of any total }

records:
  start:
    fields:
      recordType: { identifies: "01", hidden: true }
      layoutName: { width: 20, constant: BGMAX, hidden: true }
      version: { type: integer, width: 2, default: 1 }
      created: { type: datetime, format: YYYYMMDDHHmmssSSSSSS, supply: now() }
      isTest: { type: boolean, yes: T, no: P, supply: false }
  opening:
    description: Opens the payments of one deposit.
    fields:
      recordType: { identifies: "05", hidden: true }
      payeeBankgiro: { width: 10, align: right, pad: "0", check: { rule: luhn, write: verify } }
      payeePlusgiro: { width: 10, align: right, pad: "0", optional: true }
      currency: { description: SEK or EUR, width: 3, supply: '"SEK"' }

  payment:
    kind: transaction
    fields:
      all: { use: referenced }
      recordType: { identifies: "20" }
  deduction:
    description: A credit note. Its amount has no sign, and is taken off the deposit.
    kind: transaction
    fields:
      all: { use: referenced }
      recordType: { identifies: "21" }
      deductionCode: { description: "0 whole, 1 partial with a rest, 2 final", type: integer, width: 1, default: 0 }

  extraReference:
    description: A further reference of the payment or deduction before it.
    kind: detail
    fields:
      all: { use: extra }
      recordType: { identifies: "22" }
  negativeReference:
    description: A further reference whose amount counts as negative.
    kind: detail
    fields:
      all: { use: extra }
      recordType: { identifies: "23" }
  information:
    description: A line of the payer's message.
    kind: detail
    fields:
      recordType: { identifies: "25", hidden: true }
      text: { width: 50 }
  payerName:
    kind: detail
    fields:
      recordType: { identifies: "26", hidden: true }
      name: { width: 35 }
      extraName: { width: 35, default: "" }
  payerStreet:
    kind: detail
    fields:
      recordType: { identifies: "27", hidden: true }
      street: { width: 35 }
      postalCode: { width: 9 }
  payerTown:
    kind: detail
    fields:
      recordType: { identifies: "28", hidden: true }
      town: { width: 35 }
      country: { description: Empty for Sweden, width: 35, default: "" }
      countryCode: { width: 2, default: "" }
  payerOrganisation:
    kind: detail
    fields:
      recordType: { identifies: "29", hidden: true }
      organisationNumber: { width: 12, align: right, pad: "0", removeBlanks: true }

  deposit:
    description: Closes a section with what reached the payee's bank account.
    fields:
      recordType: { identifies: "15", hidden: true }
      bankAccount:
        { description: The clearing number and 12 digits of account number, width: 35, align: right, pad: "0" }
      paymentDate: { type: date, format: YYYYMMDD }
      serialNumber: { description: Counts the deposits of a year, type: integer, width: 5 }
      amount: { type: decimal, width: 18, equals: sum(payment.amount) - sum(deduction.amount) }
      currency: { width: 3, equals: opening.currency }
      transactionCount: { type: integer, width: 8, equals: count(transaction) }
      depositType: { description: "K, D, S or empty", width: 1, default: "" }
  end:
    fields:
      recordType: { identifies: "70", hidden: true }
      paymentCount: { type: integer, width: 8, equals: count(payment) }
      deductionCount: { type: integer, width: 8, equals: count(deduction) }
      extraReferenceCount: { type: integer, width: 8, equals: count(extraReference) + count(negativeReference) }
      depositCount: { type: integer, width: 8, equals: count(deposit) }
