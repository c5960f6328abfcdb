name: sepa-pain001-09
description: SEPA credit transfers, as the ISO 20022 message pain.001.001.09.
layout: xml
encoding: utf-8
xml:
  root: Document/CstmrCdtTrfInitn
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:pain.001.001.09" }
defaults:
  decimal: { scale: 2, sign: none }
  text:
    characters:
      allowed: "[A-Za-z0-9/?:().,'+ -]"
      expected: the basic Latin characters of SEPA; a bank may replace or refuse others
      severity: warning

tables:
  # The countries of SEPA, as their IBANs begin: those of the European Economic Area, and the others.
  # prettier-ignore
  countries: {
    AT: EEA, BE: EEA, BG: EEA, CY: EEA, CZ: EEA, DE: EEA, DK: EEA, EE: EEA, ES: EEA, FI: EEA,
    FR: EEA, GR: EEA, HR: EEA, HU: EEA, IE: EEA, IS: EEA, IT: EEA, LI: EEA, LT: EEA, LU: EEA,
    LV: EEA, MT: EEA, NL: EEA, NO: EEA, PL: EEA, PT: EEA, RO: EEA, SE: EEA, SI: EEA, SK: EEA,
    AD: other, AL: other, CH: other, GB: other, GI: other, MC: other,
    MD: other, ME: other, MK: other, RS: other, SM: other, VA: other
  }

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
        pattern: &identifier "(?!/|.*//|.*/$)[A-Za-z0-9/?:().,'+ -]+"
        expected: &identifierInWords "letters, digits, blanks and /-?:().,'+ with no slash at either end and no two in a row"
        substitute: false
        supply: format(now(), "YYYYMMDD-HHmmss")
        assert:
          that: unique(header.messageId per run)
          message: an id of its own for each file, as a bank refuses or drops a message whose id it has seen
          severity: warning
      created: { element: CreDtTm, type: datetime, supply: now() }
      paymentCount: { element: NbOfTxs, type: integer, equals: count(payment) }
      total: { element: CtrlSum, type: decimal, optional: true, equals: sum(payment.amount) }
      initiatorName:
        description: Who sends the file
        element: InitgPty/Nm
        required: true
        maxLength: 70
      initiatorId:
        description: For banks that assign one
        element: InitgPty/Id/OrgId/Othr/Id
        optional: true
        maxLength: 35
        substitute: false
        assert:
          &slashes {
            that: 'not matches(value, "^/|//|/$")',
            message: no slash at either end and no two in a row,
            severity: quirk,
          }

  batch:
    description: The payments from one account on one day.
    fields:
      batchId:
        description: By default the message's id, shortened with a digest if it is long, and the batch's number
        element: PmtInfId
        required: true
        maxLength: 35
        pattern: *identifier
        expected: *identifierInWords
        substitute: false
        supply: >-
          (length(header.messageId) <= 29 ? header.messageId : left(header.messageId, 16) + "-" + digest(header.messageId, 12))
          + "-" + text(index(batches))
        assert: { that: unique(batch.batchId per file), message: an id that no other batch of the message has }
      method: { element: PmtMtd, constant: TRF }
      batchBooking:
        description: Whether the statement shows one sum in place of each payment. By default as agreed with the bank
        element: BtchBookg
        type: boolean
        yes: ["true", "1"]
        no: ["false", "0"]
        optional: true
      paymentCount: { element: NbOfTxs, type: integer, optional: true, equals: count(payment) }
      total: { element: CtrlSum, type: decimal, optional: true, equals: sum(payment.amount) }
      priority: { element: PmtTpInf/InstrPrty, values: [NORM, HIGH], optional: true }
      serviceLevel: { element: PmtTpInf/SvcLvl/Cd, constant: SEPA, optional: true }
      localInstrument:
        { description: INST for instant payments, element: PmtTpInf/LclInstrm/Cd, optional: true, maxLength: 35 }
      categoryPurpose:
        {
          description: Such as SALA for salaries,
          element: PmtTpInf/CtgyPurp/Cd,
          optional: true,
          pattern: "[A-Z0-9]{4}",
          expected: a code of 4 capitals,
        }
      executionDate:
        {
          description: The day on which the account is to be debited,
          element: [ReqdExctnDt/Dt, ReqdExctnDt],
          type: date,
        }
      debtorName:
        description: Who pays; by default the initiator
        element: Dbtr/Nm
        required: true
        maxLength: 70
        supply: header.initiatorName
      debtorStreet: { element: Dbtr/PstlAdr/StrtNm, optional: true, maxLength: 70 }
      debtorBuilding: { element: Dbtr/PstlAdr/BldgNb, optional: true, maxLength: 16 }
      debtorPostalCode: { element: Dbtr/PstlAdr/PstCd, optional: true, maxLength: 16 }
      debtorTown: { element: Dbtr/PstlAdr/TwnNm, optional: true, maxLength: 35 }
      debtorCountry:
        description: ISO 3166 code
        element: Dbtr/PstlAdr/Ctry
        optional: true
        pattern: "[A-Z]{2}"
        expected: a country code of 2 capitals
        assert: &country
          that: matches(value, "A[DEFGILMOQRSTUWXZ]|B[ABD-JL-OQ-TVWYZ]|C[ACDF-IK-ORU-Z]|D[EJKMOZ]|E[CEGHRST]|F[IJKMOR]|G[ABD-ILMNP-UWY]|H[KMNRTU]|I[DEL-OQ-T]|J[EMOP]|K[EGHIMNPRWYZ]|L[ABCIKR-VY]|M[AC-HK-Z]|N[ACEFGILOPRUZ]|OM|P[AE-HK-NRSTWY]|QA|R[EOSUW]|S[A-EG-ORSTVXYZ]|T[CDFGHJ-ORTVWZ]|U[AGMSYZ]|V[ACEGINU]|W[FS]|XK|Y[ET]|Z[AMW]")
          message: a country code of ISO 3166, which has GB and GR in place of UK and EL
          severity: quirk
      debtorIban:
        {
          element: DbtrAcct/Id/IBAN,
          required: true,
          removeBlanks: true,
          case: upper,
          check: { rule: iban, write: verify },
          assert:
            &inSepa {
              that: 'lookup(countries, left(value, 2), "") != ""',
              message: an account in a SEPA country,
              severity: warning,
            },
        }
      debtorBic:
        element: [DbtrAgt/FinInstnId/BICFI, DbtrAgt/FinInstnId/BIC]
        optional: true
        case: upper
        pattern: &bic "[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}(?:[A-Z0-9]{3})?"
        expected: a BIC of 8 or 11 characters
      # The schema demands the debtor's bank, even where the IBAN is enough.
      noDebtorBic:
        { element: DbtrAgt/FinInstnId/Othr/Id, constant: NOTPROVIDED, optional: true, when: blank(debtorBic) }
      chargeBearer: { element: ChrgBr, constant: SLEV, optional: true }
    assert:
      - that: blank(concat(debtorStreet, debtorBuilding, debtorPostalCode, debtorTown, debtorCountry)) or not (blank(debtorTown) or blank(debtorCountry))
        message: a town and a country in the debtor's address
        severity: quirk
      - that: not blank(debtorTown) or lookup(countries, left(debtorIban, 2), "") != "other"
        message: the debtor's town and country, as the debtor's account is outside the EEA
        severity: quirk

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
        expected: *identifierInWords
        substitute: false
      endToEndId:
        description: Passed on to the creditor
        element: PmtId/EndToEndId
        required: true
        maxLength: 35
        pattern: *identifier
        expected: *identifierInWords
        substitute: false
        default: NOTPROVIDED
      amount:
        description: In euros
        element: Amt/InstdAmt
        type: decimal
        assert: { that: value >= 0.01 and value <= 999999999.99, message: an amount from 0.01 to 999999999.99 }
      currency: { element: Amt/InstdAmt/@Ccy, values: [EUR], default: EUR }
      ultimateDebtorName:
        { description: On whose behalf it is paid, element: UltmtDbtr/Nm, optional: true, maxLength: 70 }
      creditorBic:
        {
          element: [CdtrAgt/FinInstnId/BICFI, CdtrAgt/FinInstnId/BIC],
          optional: true,
          case: upper,
          pattern: *bic,
          expected: a BIC of 8 or 11 characters,
        }
      creditorName: { description: Who is paid, element: Cdtr/Nm, required: true, maxLength: 70 }
      creditorStreet: { element: Cdtr/PstlAdr/StrtNm, optional: true, maxLength: 70 }
      creditorBuilding: { element: Cdtr/PstlAdr/BldgNb, optional: true, maxLength: 16 }
      creditorPostalCode: { element: Cdtr/PstlAdr/PstCd, optional: true, maxLength: 16 }
      creditorTown: { element: Cdtr/PstlAdr/TwnNm, optional: true, maxLength: 35 }
      creditorCountry:
        {
          description: ISO 3166 code,
          element: Cdtr/PstlAdr/Ctry,
          optional: true,
          pattern: "[A-Z]{2}",
          expected: a country code of 2 capitals,
          assert: *country,
        }
      creditorIban:
        element: CdtrAcct/Id/IBAN
        required: true
        removeBlanks: true
        case: upper
        check: { rule: iban, write: verify }
        assert: *inSepa
      ultimateCreditorName:
        { description: For whom the creditor takes it, element: UltmtCdtr/Nm, optional: true, maxLength: 70 }
      purpose:
        {
          description: Such as SALA for a salary,
          element: Purp/Cd,
          optional: true,
          pattern: "[A-Z0-9]{4}",
          expected: a code of 4 capitals,
        }
      remittance: { description: Free text for the creditor, element: RmtInf/Ustrd, optional: true, maxLength: 140 }
      referenceType:
        {
          element: RmtInf/Strd/CdtrRefInf/Tp/CdOrPrtry/Cd,
          constant: SCOR,
          optional: true,
          when: not blank(creditorReference),
        }
      referenceIssuer:
        {
          element: RmtInf/Strd/CdtrRefInf/Tp/Issr,
          constant: ISO,
          optional: true,
          when: 'startsWith(creditorReference, "RF")',
        }
      creditorReference:
        description: "In place of `remittance`: an RF reference of ISO 11649, or a national one"
        element: RmtInf/Strd/CdtrRefInf/Ref
        optional: true
        removeBlanks: true
        case: upper
        maxLength: 35
        substitute: false
        assert:
          - *slashes
          - that: not startsWith(value, "RF") or passesCheck(value, "iso11649")
            message: an RF reference with the right check digits
    assert:
      - {
          that: blank(remittance) or blank(creditorReference),
          message: "remittance or creditorReference, not both",
          severity: quirk,
        }
      - that: >-
          blank(concat(creditorStreet, creditorBuilding, creditorPostalCode, creditorTown, creditorCountry))
          or not (blank(creditorTown) or blank(creditorCountry))
        message: a town and a country in the creditor's address
        severity: quirk
      - that: not blank(batch.debtorTown) or lookup(countries, left(creditorIban, 2), "") != "other"
        message: the debtor's town and country, as the creditor's account is outside the EEA
        severity: quirk
