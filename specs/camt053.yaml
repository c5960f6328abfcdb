name: camt053
description: Bank statements, as the ISO 20022 message camt.053. Versions 02 to 10 are read, and 08 is written.
layout: xml
encoding: utf-8
xml:
  root: Document/BkToCstmrStmt
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:camt.053.001.08" }
defaults:
  text: { trim: both }
  # Amounts have up to five places in any currency, and banks differ in how many zeros they write.
  decimal: { minScale: 2, sign: none }
  boolean: { yes: ["true", "1"], no: ["false", "0"] }

structure:
  - header
  - statements+:
      element: Stmt
      records:
        - statement
        - balances*: balance
        - summary?
        - entries*: entry
        - note?

controlList:
  statements: count(statements)
  entries: count(entry)
  # The zero gives its places to a sum of no amounts.
  totalCredit: 0.00 + sum(entry.amount where entry.amount > 0)
  totalDebit: 0.00 - sum(entry.amount where entry.amount < 0)

fieldSets:
  signedAmount:
    amount:
      description: Negative for a debit
      element: Amt
      type: decimal
      read: 'direction == "DBIT" ? -value : value'
      write: abs(value)
      assert: &signAgrees
        that: value == 0 or (value < 0) == (direction == "DBIT")
        message: a sign that agrees with the direction
        only: writing
    currency: { element: Amt/@Ccy, required: true }
    direction: { element: CdtDbtInd, values: [CRDT, DBIT], supply: 'amount < 0 ? "DBIT" : "CRDT"' }
  bankCode:
    domain: { description: Such as PMNT for payments, element: BkTxCd/Domn/Cd, optional: true }
    family: { description: Such as RCDT for received transfers, element: BkTxCd/Domn/Fmly/Cd, optional: true }
    subfamily: { description: Such as ESCT for SEPA, element: BkTxCd/Domn/Fmly/SubFmlyCd, optional: true }
    bankCode: { description: The bank's own code for the kind of booking, element: BkTxCd/Prtry/Cd, optional: true }
    bankCodeIssuer: { element: BkTxCd/Prtry/Issr, optional: true }
  charges:
    charges:
      element: [Chrgs/Rcrd, Chrgs]
      repeat: rest
      fields:
        amount: { element: Amt, type: decimal }
        currency: { element: Amt/@Ccy, required: true }
        direction: { element: CdtDbtInd, values: [CRDT, DBIT], optional: true }
  party:
    name: { element: Nm, optional: true }
    street: { element: PstlAdr/StrtNm, optional: true }
    building: { element: PstlAdr/BldgNb, optional: true }
    postalCode: { element: PstlAdr/PstCd, optional: true }
    town: { element: PstlAdr/TwnNm, optional: true }
    country: { element: PstlAdr/Ctry, optional: true }
    addressLines: { element: PstlAdr/AdrLine, repeat: rest }
    organisationIds: { element: Id/OrgId/Othr, repeat: rest, fields: { id: { element: Id, required: true } } }
    privateIds:
      description: A SEPA creditor identifier is one of these
      element: Id/PrvtId/Othr
      repeat: rest
      fields: { id: { element: Id, required: true } }

records:
  header:
    description: The group header of the message.
    element: GrpHdr
    fields:
      messageId: { element: MsgId, required: true }
      created: { element: CreDtTm, type: datetime, supply: now() }
      recipientName: { element: MsgRcpt/Nm, optional: true }
      page: { element: MsgPgntn/PgNb, type: integer, optional: true }
      isLastPage: { element: MsgPgntn/LastPgInd, type: boolean, optional: true }
      text: { element: AddtlInf, optional: true }

  statement:
    description: The account and the period that the records after it are about.
    fields:
      id: { element: Id, required: true }
      page: { element: StmtPgntn/PgNb, type: integer, optional: true }
      isLastPage: { element: StmtPgntn/LastPgInd, type: boolean, optional: true }
      # Text, as these have up to 18 digits.
      number: { description: Counts the electronic statements, element: ElctrncSeqNb, optional: true }
      legalNumber: { description: Counts the statements as on paper, element: LglSeqNb, optional: true }
      created: { element: CreDtTm, type: datetime, optional: true }
      from: { element: FrToDt/FrDtTm, type: datetime, optional: true }
      to: { element: FrToDt/ToDtTm, type: datetime, optional: true }
      copy:
        { description: Set if this was sent before, element: CpyDplctInd, values: [CODU, COPY, DUPL], optional: true }
      iban: { element: Acct/Id/IBAN, optional: true }
      accountNumber: { description: For an account without an IBAN, element: Acct/Id/Othr/Id, optional: true }
      account: { description: Whichever of the two it has, value: "coalesce(iban, accountNumber)", optional: true }
      currency: { description: Many banks leave it out; every amount has its own, element: Acct/Ccy, optional: true }
      accountName: { element: Acct/Nm, optional: true }
      ownerName: { element: Acct/Ownr/Nm, optional: true }
      bic: { element: [Acct/Svcr/FinInstnId/BICFI, Acct/Svcr/FinInstnId/BIC], optional: true }
      bankName: { element: Acct/Svcr/FinInstnId/Nm, optional: true }
    assert:
      - { that: not blank(account), message: an IBAN or another account number }
      - { that: count(balance) > 0, message: at least one balance, only: writing }

  balance:
    description: A balance. The closing one is verified against the opening one and the booked entries.
    element: Bal
    fields:
      type:
        description: OPBD or PRCD for opening, CLBD for closing, CLAV for available, ITBD for interim, and others
        element: Tp/CdOrPrtry/Cd
        optional: true
      bankType: { description: The bank's own word in place of a type, element: Tp/CdOrPrtry/Prtry, optional: true }
      subtype: { description: INTM at the end or the start of a page, element: Tp/SubTp/Cd, optional: true }
      signed: { use: signedAmount }
      amount:
        assert:
          - *signAgrees
          - that: >-
              value == (type != "CLBD" ? value : coalesce(
              coalesce(first(balance.amount where balance.type == "OPBD"), first(balance.amount where balance.type == "PRCD"))
              + sum(entry.amount where entry.status == "BOOK"), value))
            message: the opening balance plus the booked entries
            control: true
      currency:
        assert:
          - that: >-
              value == (type != "CLBD" ? value : coalesce(first(balance.currency where balance.type == "OPBD"),
              first(balance.currency where balance.type == "PRCD"), value))
            message: the currency of the opening balance
            control: true
          - that: >-
              value == (type != "CLBD" ? value : coalesce(min(entry.currency where entry.status == "BOOK") == value
              ? max(entry.currency where entry.status == "BOOK") : min(entry.currency where entry.status == "BOOK"), value))
            message: the currency of the booked entries
            control: true
      day: { element: Dt/Dt, type: date, hidden: true, optional: true, supply: "time == null ? date : null" }
      time: { description: Where the bank gives one, element: Dt/DtTm, type: datetime, optional: true }
      date: { type: date, value: "coalesce(day, date(time))" }

  summary:
    description: The bank's counts and sums of the entries, whatever their status. Those that it states are verified.
    element: TxsSummry
    fields:
      count: { element: TtlNtries/NbOfNtries, type: integer, optional: true, equals: count(entry) }
      sum:
        description: Of credits and debits, both without a sign
        element: TtlNtries/Sum
        type: decimal
        optional: true
        equals: sum(abs(entry.amount))
      net:
        description: Credits less debits. Banks differ in which entries they count, so a difference is a warning
        element: [TtlNtries/TtlNetNtry/Amt, TtlNtries/TtlNetNtryAmt]
        type: decimal
        optional: true
        read: 'netDirection == "DBIT" ? -value : value'
        write: abs(value)
        assert:
          { that: value == sum(entry.amount), message: the credits less the debits, control: true, severity: warning }
      netDirection:
        element: [TtlNtries/TtlNetNtry/CdtDbtInd, TtlNtries/CdtDbtInd]
        values: [CRDT, DBIT]
        optional: true
        hidden: true
        supply: 'net == null ? null : net < 0 ? "DBIT" : "CRDT"'
      creditCount:
        element: TtlCdtNtries/NbOfNtries
        type: integer
        optional: true
        equals: count(entry where entry.direction == "CRDT")
      creditSum:
        element: TtlCdtNtries/Sum
        type: decimal
        optional: true
        equals: sum(entry.amount where entry.amount > 0)
      debitCount:
        element: TtlDbtNtries/NbOfNtries
        type: integer
        optional: true
        equals: count(entry where entry.direction == "DBIT")
      debitSum:
        element: TtlDbtNtries/Sum
        type: decimal
        optional: true
        equals: -sum(entry.amount where entry.amount < 0)

  entry:
    description: One booking on the account, with the transactions that it is made of.
    element: Ntry
    fields:
      reference: { element: NtryRef, optional: true }
      signed: { use: signedAmount }
      isReversal:
        description: The amount has the sign of this booking, not that of the one that it reverses
        element: RvslInd
        type: boolean
        default: false
      status:
        description: BOOK, or PDNG, INFO or FUTR for an entry that is not in the balance
        element: [Sts/Cd, Sts/Prtry, Sts]
        required: true
      bookingDay:
        element: BookgDt/Dt
        type: date
        hidden: true
        optional: true
        supply: "bookingTime == null ? bookingDate : null"
      bookingTime: { description: Where the bank gives one, element: BookgDt/DtTm, type: datetime, optional: true }
      bookingDate: { type: date, optional: true, value: "coalesce(bookingDay, date(bookingTime))" }
      valueDay:
        { element: ValDt/Dt, type: date, hidden: true, optional: true, supply: "valueTime == null ? valueDate : null" }
      valueTime: { description: Where the bank gives one, element: ValDt/DtTm, type: datetime, optional: true }
      valueDate: { type: date, optional: true, value: "coalesce(valueDay, date(valueTime))" }
      bankReference: { element: AcctSvcrRef, optional: true }
      code: { use: bankCode }
      bankCode:
        assert: { that: value != null or domain != null, message: a domain or a bankCode, only: writing }
      instructedAmount: { description: Without a sign, element: AmtDtls/InstdAmt/Amt, type: decimal, optional: true }
      instructedCurrency: { element: AmtDtls/InstdAmt/Amt/@Ccy, optional: true }
      costs: { use: charges }
      batches:
        description: The payment orders that the entry books as a whole
        element: NtryDtls/Btch
        repeat: rest
        fields:
          messageId: { element: MsgId, optional: true }
          batchId: { element: PmtInfId, optional: true }
          count: { element: NbOfTxs, type: integer, optional: true }
          total: { description: Without a sign, element: TtlAmt, type: decimal, optional: true }
          currency: { element: TtlAmt/@Ccy, optional: true }
      transactions:
        description: They need not add up to the entry, which may include charges or be in another currency
        element: NtryDtls/TxDtls
        repeat: rest
        fields:
          messageId: { element: Refs/MsgId, optional: true }
          bankReference: { element: Refs/AcctSvcrRef, optional: true }
          batchId: { element: Refs/PmtInfId, optional: true }
          instructionId: { element: Refs/InstrId, optional: true }
          endToEndId: { element: Refs/EndToEndId, optional: true }
          uetr: { element: Refs/UETR, optional: true }
          transactionId: { element: Refs/TxId, optional: true }
          mandateId: { element: Refs/MndtId, optional: true }
          chequeNumber: { element: Refs/ChqNb, optional: true }
          clearingReference: { element: Refs/ClrSysRef, optional: true }
          otherReferences:
            element: Refs/Prtry
            repeat: rest
            fields: { type: { element: Tp }, reference: { element: Ref } }
          amount:
            description: Negative for a debit
            element: [Amt, AmtDtls/TxAmt/Amt]
            preferFirst: true # with an exchange, the two are in different currencies
            type: decimal
            optional: true
            read: 'coalesce(ownDirection, entry.direction) == "DBIT" ? -value : value'
            write: abs(value)
          currency: { element: [Amt/@Ccy, AmtDtls/TxAmt/Amt/@Ccy], preferFirst: true, optional: true }
          ownDirection:
            element: CdtDbtInd
            values: [CRDT, DBIT]
            optional: true
            hidden: true
            supply: 'amount == null ? null : amount < 0 ? "DBIT" : "CRDT"'
          instructedAmount:
            { description: Without a sign, element: AmtDtls/InstdAmt/Amt, type: decimal, optional: true }
          instructedCurrency: { element: AmtDtls/InstdAmt/Amt/@Ccy, optional: true }
          code: { use: bankCode }
          costs: { use: charges }
          debtor:
            element: [RltdPties/Dbtr/Pty, RltdPties/Dbtr, RltdPties/Dbtr/Agt/FinInstnId]
            optional: true
            fields: { party: { use: party } }
          debtorIban: { element: RltdPties/DbtrAcct/Id/IBAN, optional: true }
          debtorAccountNumber: { element: RltdPties/DbtrAcct/Id/Othr/Id, optional: true }
          ultimateDebtorName: { element: [RltdPties/UltmtDbtr/Pty/Nm, RltdPties/UltmtDbtr/Nm], optional: true }
          creditor:
            element: [RltdPties/Cdtr/Pty, RltdPties/Cdtr, RltdPties/Cdtr/Agt/FinInstnId]
            optional: true
            fields: { party: { use: party } }
          creditorIban: { element: RltdPties/CdtrAcct/Id/IBAN, optional: true }
          creditorAccountNumber: { element: RltdPties/CdtrAcct/Id/Othr/Id, optional: true }
          ultimateCreditorName: { element: [RltdPties/UltmtCdtr/Pty/Nm, RltdPties/UltmtCdtr/Nm], optional: true }
          debtorBic: { element: [RltdAgts/DbtrAgt/FinInstnId/BICFI, RltdAgts/DbtrAgt/FinInstnId/BIC], optional: true }
          creditorBic: { element: [RltdAgts/CdtrAgt/FinInstnId/BICFI, RltdAgts/CdtrAgt/FinInstnId/BIC], optional: true }
          purpose: { element: Purp/Cd, optional: true }
          remittance:
            description: Lines of free text, with their blanks, as a bank may break one in the middle of a word
            element: RmtInf/Ustrd
            repeat: rest
            trim: none
          structuredRemittance:
            element: RmtInf/Strd
            repeat: rest
            fields:
              documents:
                element: RfrdDocInf
                repeat: rest
                fields:
                  type: { description: Such as CINV for an invoice, element: Tp/CdOrPrtry/Cd, optional: true }
                  number: { element: Nb, optional: true }
                  date: { element: RltdDt, type: date, optional: true }
              creditNoteAmount: { element: RfrdDocAmt/CdtNoteAmt, type: decimal, optional: true }
              creditNoteCurrency: { element: RfrdDocAmt/CdtNoteAmt/@Ccy, optional: true }
              paidAmount: { element: RfrdDocAmt/RmtdAmt, type: decimal, optional: true }
              paidCurrency: { element: RfrdDocAmt/RmtdAmt/@Ccy, optional: true }
              referenceType: { description: SCOR, element: CdtrRefInf/Tp/CdOrPrtry/Cd, optional: true }
              nationalReferenceType:
                { description: Such as QRR, element: CdtrRefInf/Tp/CdOrPrtry/Prtry, optional: true }
              creditorReference: { element: CdtrRefInf/Ref, optional: true }
              text: { element: AddtlRmtInf, repeat: rest }
          accepted: { element: RltdDts/AccptncDtTm, type: datetime, optional: true }
          returnReason: { description: Such as AC04 for a closed account, element: RtrInf/Rsn/Cd, optional: true }
          bankReturnReason: { element: RtrInf/Rsn/Prtry, optional: true }
          returnText: { element: RtrInf/AddtlInf, repeat: rest }
          text: { element: AddtlTxInf, optional: true }
      text: { element: AddtlNtryInf, optional: true }

  note:
    description: Free text at the end of a statement.
    fields:
      text: { element: AddtlStmtInf }
