name: sepa-pain001-09
description: SEPA credit transfers, as the ISO 20022 message pain.001.001.09.
layout: xml
encoding: utf-8
xml:
  root: Document/CstmrCdtTrfInitn
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:pain.001.001.09" }
defaults:
  decimal: { scale: 2, sign: none }

structure:
  - header
  - batches+:
      element: PmtInf
      records: [batch, payment+]
      gather: true
      groupBy:
        - batchId
        - batchBooking
        - priority
        - localInstrument
        - categoryPurpose
        - executionDate
        - debtorName
        - debtorStreet
        - debtorBuilding
        - debtorPostalCode
        - debtorTown
        - debtorCountry
        - debtorIban
        - debtorBic

controlList:
  batches: count(batches)
  payments: count(payment)
  total: sum(payment.amount)

records:
  header:
    description: The group header of the message.
    element: GrpHdr
    fields:
      messageId:
        description: Banks refuse one that they have seen before. By default the time to the second
        element: MsgId
        required: true
        maxLength: 35
        # The basic Latin set, with no slash at either end and no two in a row.
        pattern: &identifier "(?!/|.*//|.*/$)[A-Za-z0-9/?:().,'+ -]+"
        supply: format(now(), "YYYYMMDD-HHmmss")
      created: { element: CreDtTm, type: datetime, supply: now() }
      paymentCount: { element: NbOfTxs, type: integer, equals: count(payment) }
      total: { element: CtrlSum, type: decimal, equals: sum(payment.amount) }
      initiatorName:
        description: Who sends the file
        element: InitgPty/Nm
        required: true
        maxLength: 70
        assert: &latin
          that: matches(value, "^[A-Za-z0-9/?:().,'+ -]*$")
          message: the basic Latin characters of SEPA; a bank may replace or refuse others
          severity: warning
      initiatorId:
        { description: "For banks that assign one", element: InitgPty/Id/OrgId/Othr/Id, optional: true, maxLength: 35 }

  batch:
    description: The payments from one account on one day.
    fields:
      batchId:
        description: By default the start of the message's id and the batch's number
        element: PmtInfId
        required: true
        maxLength: 35
        pattern: *identifier
        supply: left(header.messageId, 29) + "-" + text(index(batches))
      method: { element: PmtMtd, constant: TRF }
      batchBooking:
        description: Whether the statement shows one sum in place of each payment. By default as agreed with the bank
        element: BtchBookg
        type: boolean
        yes: "true"
        no: "false"
        optional: true
      paymentCount: { element: NbOfTxs, type: integer, equals: count(payment) }
      total: { element: CtrlSum, type: decimal, equals: sum(payment.amount) }
      priority: { element: PmtTpInf/InstrPrty, values: [NORM, HIGH], optional: true }
      serviceLevel: { element: PmtTpInf/SvcLvl/Cd, constant: SEPA }
      localInstrument:
        { description: INST for instant payments, element: PmtTpInf/LclInstrm/Cd, optional: true, maxLength: 35 }
      categoryPurpose:
        {
          description: Such as SALA for salaries,
          element: PmtTpInf/CtgyPurp/Cd,
          optional: true,
          pattern: "[A-Z0-9]{4}",
        }
      executionDate: { description: The day on which the account is to be debited, element: ReqdExctnDt/Dt, type: date }
      debtorName:
        description: Who pays; by default the initiator
        element: Dbtr/Nm
        required: true
        maxLength: 70
        assert: *latin
        supply: header.initiatorName
      debtorStreet: { element: Dbtr/PstlAdr/StrtNm, optional: true, maxLength: 70 }
      debtorBuilding: { element: Dbtr/PstlAdr/BldgNb, optional: true, maxLength: 16 }
      debtorPostalCode: { element: Dbtr/PstlAdr/PstCd, optional: true, maxLength: 16 }
      debtorTown: { element: Dbtr/PstlAdr/TwnNm, optional: true, maxLength: 35 }
      debtorCountry: { description: ISO 3166 code, element: Dbtr/PstlAdr/Ctry, optional: true, pattern: "[A-Z]{2}" }
      debtorIban:
        {
          element: DbtrAcct/Id/IBAN,
          required: true,
          removeBlanks: true,
          case: upper,
          check: { rule: iban, write: verify },
        }
      debtorBic:
        element: DbtrAgt/FinInstnId/BICFI
        optional: true
        case: upper
        pattern: &bic "[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}(?:[A-Z0-9]{3})?"
      # The schema demands the debtor's bank, even where the IBAN is enough.
      noDebtorBic: { element: DbtrAgt/FinInstnId/Othr/Id, constant: NOTPROVIDED, when: blank(debtorBic) }
      chargeBearer: { element: ChrgBr, constant: SLEV }
    assert:
      that: blank(concat(debtorStreet, debtorBuilding, debtorPostalCode, debtorTown)) or not (blank(debtorTown) or blank(debtorCountry))
      message: a town and a country in the debtor's address

  payment:
    description: One credit transfer.
    element: CdtTrfTxInf
    fields:
      instructionId:
        description: Seen only by the debtor's bank
        element: PmtId/InstrId
        optional: true
        maxLength: 35
        pattern: *identifier
      endToEndId:
        description: Passed on to the creditor
        element: PmtId/EndToEndId
        required: true
        maxLength: 35
        pattern: *identifier
        default: NOTPROVIDED
      amount:
        description: In euros
        element: Amt/InstdAmt
        type: decimal
        assert: { that: value >= 0.01 and value <= 999999999.99, message: an amount from 0.01 to 999999999.99 }
      currency: { element: Amt/InstdAmt/@Ccy, values: [EUR], default: EUR }
      ultimateDebtorName:
        { description: On whose behalf it is paid, element: UltmtDbtr/Nm, optional: true, maxLength: 70 }
      creditorBic: { element: CdtrAgt/FinInstnId/BICFI, optional: true, case: upper, pattern: *bic }
      creditorName: { description: Who is paid, element: Cdtr/Nm, required: true, maxLength: 70, assert: *latin }
      creditorStreet: { element: Cdtr/PstlAdr/StrtNm, optional: true, maxLength: 70 }
      creditorBuilding: { element: Cdtr/PstlAdr/BldgNb, optional: true, maxLength: 16 }
      creditorPostalCode: { element: Cdtr/PstlAdr/PstCd, optional: true, maxLength: 16 }
      creditorTown: { element: Cdtr/PstlAdr/TwnNm, optional: true, maxLength: 35 }
      creditorCountry: { description: ISO 3166 code, element: Cdtr/PstlAdr/Ctry, optional: true, pattern: "[A-Z]{2}" }
      creditorIban:
        element: CdtrAcct/Id/IBAN
        required: true
        removeBlanks: true
        case: upper
        check: { rule: iban, write: verify }
        assert:
          that: matches(value, "^(A[DLT]|B[EG]|C[HYZ]|D[EK]|E[ES]|F[IR]|G[BIR]|H[RU]|I[EST]|L[ITUV]|M[CDEKT]|N[LO]|P[LT]|R[OS]|S[EIKM]|VA)")
          message: an account in a SEPA country
          severity: warning
      ultimateCreditorName:
        { description: For whom the creditor takes it, element: UltmtCdtr/Nm, optional: true, maxLength: 70 }
      purpose: { description: Such as SALA for a salary, element: Purp/Cd, optional: true, pattern: "[A-Z0-9]{4}" }
      remittance:
        {
          description: Free text for the creditor,
          element: RmtInf/Ustrd,
          optional: true,
          maxLength: 140,
          assert: *latin,
        }
      referenceType:
        { element: RmtInf/Strd/CdtrRefInf/Tp/CdOrPrtry/Cd, constant: SCOR, when: not blank(creditorReference) }
      referenceIssuer:
        { element: RmtInf/Strd/CdtrRefInf/Tp/Issr, constant: ISO, when: 'startsWith(creditorReference, "RF")' }
      creditorReference:
        description: "In place of `remittance`: an RF reference of ISO 11649, or a national one"
        element: RmtInf/Strd/CdtrRefInf/Ref
        optional: true
        removeBlanks: true
        case: upper
        maxLength: 35
        assert:
          that: not startsWith(value, "RF") or passesCheck(value, "iso11649")
          message: an RF reference with the right check digits
    assert:
      - { that: blank(remittance) or blank(creditorReference), message: "remittance or creditorReference, not both" }
      - that: >-
          blank(concat(creditorStreet, creditorBuilding, creditorPostalCode, creditorTown))
          or not (blank(creditorTown) or blank(creditorCountry))
        message: a town and a country in the creditor's address
