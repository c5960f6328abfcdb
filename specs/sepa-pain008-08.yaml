name: sepa-pain008-08
description: SEPA direct debits, as the ISO 20022 message pain.008.001.08. Version 02 is read too.
# The header, the characters and the countries are those of credit transfers.
extends: sepa-pain001-09
xml:
  root: Document/CstmrDrctDbtInitn
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:pain.008.001.08" }

structure:
  - header
  - batches+:
      element: PmtInf
      records: [collection, debit+]
      gather: true
      groupBy:
        - batchId
        - batchBooking
        - scheme
        - sequenceType
        - categoryPurpose
        - collectionDate
        - creditorName
        - creditorStreet
        - creditorBuilding
        - creditorPostalCode
        - creditorTown
        - creditorCountry
        - creditorIban
        - creditorBic
        - creditorId

controlList:
  payments: count(debit)
  total: sum(debit.amount)

records:
  batch: null
  payment: null

  header:
    fields:
      paymentCount: { equals: count(debit) }
      total: { equals: sum(debit.amount) }

  collection:
    description: The debits of one scheme and sequence type that go to one account on one day.
    fields:
      batchId:
        description: By default the message's id, shortened with a digest if it is long, and the batch's number
        element: PmtInfId
        required: true
        maxLength: 35
        pattern: &identifier "(?!/|.*//|.*/$)[A-Za-z0-9/?:().,'+ -]+"
        expected: &identifierInWords "letters, digits, blanks and /-?:().,'+ with no slash at either end and no two in a row"
        substitute: false
        supply: >-
          (length(header.messageId) <= 29 ? header.messageId : left(header.messageId, 16) + "-" + digest(header.messageId, 12))
          + "-" + text(index(batches))
        assert: { that: unique(collection.batchId per file), message: an id that no other batch of the message has }
      method: { element: PmtMtd, constant: DD, hidden: true }
      batchBooking:
        description: Whether the statement shows one sum in place of each debit. By default as agreed with the bank
        element: BtchBookg
        type: boolean
        yes: ["true", "1"]
        no: ["false", "0"]
        optional: true
      paymentCount: { element: NbOfTxs, type: integer, optional: true, equals: count(debit) }
      total: { element: CtrlSum, type: decimal, optional: true, equals: sum(debit.amount) }
      serviceLevel: { element: PmtTpInf/SvcLvl/Cd, constant: SEPA, optional: true, hidden: true }
      scheme:
        description: CORE by default, or B2B between businesses
        element: PmtTpInf/LclInstrm/Cd
        optional: true
        supply: '"CORE"'
        assert: { that: 'value in ["CORE", "B2B"]', message: CORE or B2B, severity: quirk }
      sequenceType:
        description: The first, a recurring or the final debit of its mandate, or a one-off. It must be given
        element: PmtTpInf/SeqTp
        values: [FRST, RCUR, FNAL, OOFF]
        optional: true
        assert: { that: value != null, message: a sequence type, severity: quirk }
      categoryPurpose:
        { element: PmtTpInf/CtgyPurp/Cd, optional: true, pattern: "[A-Z0-9]{4}", expected: a code of 4 capitals }
      collectionDate:
        { description: The day on which the debtors' accounts are debited, element: ReqdColltnDt, type: date }
      creditorName:
        description: Who collects; by default the initiator
        element: Cdtr/Nm
        required: true
        maxLength: 70
        supply: header.initiatorName
      creditorStreet: { element: Cdtr/PstlAdr/StrtNm, optional: true, maxLength: 70 }
      creditorBuilding: { element: Cdtr/PstlAdr/BldgNb, optional: true, maxLength: 16 }
      creditorPostalCode: { element: Cdtr/PstlAdr/PstCd, optional: true, maxLength: 16 }
      creditorTown: { element: Cdtr/PstlAdr/TwnNm, optional: true, maxLength: 35 }
      creditorCountry:
        description: ISO 3166 code
        element: Cdtr/PstlAdr/Ctry
        optional: true
        pattern: "[A-Z]{2}"
        expected: a country code of 2 capitals
        assert: &country
          that: matches(value, "A[DEFGILMOQRSTUWXZ]|B[ABD-JL-OQ-TVWYZ]|C[ACDF-IK-ORU-Z]|D[EJKMOZ]|E[CEGHRST]|F[IJKMOR]|G[ABD-ILMNP-UWY]|H[KMNRTU]|I[DEL-OQ-T]|J[EMOP]|K[EGHIMNPRWYZ]|L[ABCIKR-VY]|M[AC-HK-Z]|N[ACEFGILOPRUZ]|OM|P[AE-HK-NRSTWY]|QA|R[EOSUW]|S[A-EG-ORSTVXYZ]|T[CDFGHJ-ORTVWZ]|U[AGMSYZ]|V[ACEGINU]|W[FS]|XK|Y[ET]|Z[AMW]")
          message: a country code of ISO 3166, which has GB and GR in place of UK and EL
          severity: quirk
      creditorIban:
        element: CdtrAcct/Id/IBAN
        required: true
        removeBlanks: true
        case: upper
        check: { rule: iban, write: verify }
        assert: &inSepa
          that: lookup(countries, left(value, 2), "") != ""
          message: an account in a SEPA country
          severity: warning
      creditorBic:
        element: [CdtrAgt/FinInstnId/BICFI, CdtrAgt/FinInstnId/BIC]
        optional: true
        case: upper
        pattern: &bic "[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}(?:[A-Z0-9]{3})?"
        expected: a BIC of 8 or 11 characters
      # The schema demands both banks, even where the IBAN is enough.
      noCreditorBic:
        {
          element: CdtrAgt/FinInstnId/Othr/Id,
          constant: NOTPROVIDED,
          optional: true,
          hidden: true,
          when: blank(creditorBic),
        }
      chargeBearer: { element: ChrgBr, constant: SLEV, optional: true, hidden: true }
      creditorId:
        description: The SEPA creditor identifier. It must be given, here or with each debit
        element: CdtrSchmeId/Id/PrvtId/Othr/Id
        optional: true
        removeBlanks: true
        case: upper
        maxLength: 35
        substitute: false
        check: { rule: sepa-creditor, write: verify, severity: quirk }
      creditorIdScheme:
        element: CdtrSchmeId/Id/PrvtId/Othr/SchmeNm/Prtry
        optional: true
        hidden: true
        when: not blank(creditorId)
        supply: '"SEPA"'
    assert:
      - that: >-
          blank(concat(creditorStreet, creditorBuilding, creditorPostalCode, creditorTown, creditorCountry))
          or not (blank(creditorTown) or blank(creditorCountry))
        message: a town and a country in the creditor's address
        severity: quirk

  debit:
    description: One direct debit.
    element: DrctDbtTxInf
    fields:
      instructionId:
        description: Seen only by the creditor's bank
        element: PmtId/InstrId
        optional: true
        maxLength: 35
        pattern: *identifier
        expected: *identifierInWords
        substitute: false
      endToEndId:
        description: Passed on to the debtor
        element: PmtId/EndToEndId
        required: true
        maxLength: 35
        pattern: *identifier
        expected: *identifierInWords
        substitute: false
        default: NOTPROVIDED
      amount:
        element: InstdAmt
        type: decimal
        assert: { that: value >= 0.01 and value <= 999999999.99, message: an amount from 0.01 to 999999999.99 }
      currency:
        element: InstdAmt/@Ccy
        required: true
        supply: '"EUR"'
        assert: { that: value == "EUR", message: EUR, severity: quirk }
      mandateId:
        description: It must be given
        element: DrctDbtTx/MndtRltdInf/MndtId
        optional: true
        maxLength: 35
        pattern: *identifier
        expected: *identifierInWords
        substitute: false
        assert: { that: value != null, message: the id of a mandate, severity: quirk }
      mandateDate:
        description: The day on which the mandate was signed. It must be given
        element: DrctDbtTx/MndtRltdInf/DtOfSgntr
        type: date
        optional: true
        assert:
          that: value != null and value <= collection.collectionDate
          message: the day on which the mandate was signed, no later than the collection
          severity: quirk
      isAmended:
        description: Whether the mandate has changed since the last debit. By default true if an original is given
        element: DrctDbtTx/MndtRltdInf/AmdmntInd
        type: boolean
        yes: ["true", "1"]
        no: ["false", "0"]
        optional: true
        supply: "hasOriginal ? true : null"
        assert:
          that: coalesce(value, false) == hasOriginal
          message: an original mandate, creditor or account if the mandate is amended, and none otherwise
          only: writing
      originalMandateId:
        element: DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlMndtId
        optional: true
        maxLength: 35
        substitute: false
      originalCreditorName:
        { element: DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlCdtrSchmeId/Nm, optional: true, maxLength: 70 }
      originalCreditorId:
        element: DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlCdtrSchmeId/Id/PrvtId/Othr/Id
        optional: true
        maxLength: 35
        substitute: false
      originalCreditorIdScheme:
        element: DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlCdtrSchmeId/Id/PrvtId/Othr/SchmeNm/Prtry
        optional: true
        hidden: true
        when: not blank(originalCreditorId)
        supply: '"SEPA"'
      originalDebtorIban:
        element: DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlDbtrAcct/Id/IBAN
        optional: true
        removeBlanks: true
        case: upper
        check: { rule: iban, write: verify }
      originalDebtorAccount:
        description: SMNDA, in place of the original IBAN, says that the debtor has a new account
        element:
          - DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlDbtrAcct/Id/Othr/Id
          - DrctDbtTx/MndtRltdInf/AmdmntInfDtls/OrgnlDbtrAgt/FinInstnId/Othr/Id
        values: [SMNDA]
        optional: true
        assert:
          {
            that: value == null or blank(originalDebtorIban),
            message: "SMNDA or originalDebtorIban, not both",
            only: writing,
          }
      hasOriginal:
        type: boolean
        hidden: true
        value: >-
          not blank(concat(originalMandateId, originalCreditorName, originalCreditorId, originalDebtorIban,
          originalDebtorAccount))
      ownCreditorId:
        description: For a message that has the creditor identifier with each debit, and not with the batch
        element: DrctDbtTx/CdtrSchmeId/Id/PrvtId/Othr/Id
        optional: true
        removeBlanks: true
        case: upper
        maxLength: 35
        substitute: false
        check: { rule: sepa-creditor, write: verify, severity: quirk }
        assert:
          that: (value == null) != (collection.creditorId == null)
          message: a creditorId, or else an ownCreditorId
          severity: quirk
      ownCreditorIdScheme:
        element: DrctDbtTx/CdtrSchmeId/Id/PrvtId/Othr/SchmeNm/Prtry
        optional: true
        hidden: true
        when: not blank(ownCreditorId)
        supply: '"SEPA"'
      ultimateCreditorName:
        { description: For whom it is collected, element: UltmtCdtr/Nm, optional: true, maxLength: 70 }
      debtorBic:
        element: [DbtrAgt/FinInstnId/BICFI, DbtrAgt/FinInstnId/BIC]
        optional: true
        case: upper
        pattern: *bic
        expected: a BIC of 8 or 11 characters
      noDebtorBic:
        {
          element: DbtrAgt/FinInstnId/Othr/Id,
          constant: NOTPROVIDED,
          optional: true,
          hidden: true,
          when: blank(debtorBic),
        }
      debtorName: { description: Who pays, element: Dbtr/Nm, required: true, maxLength: 70 }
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
        assert: *country
      debtorIban:
        element: DbtrAcct/Id/IBAN
        required: true
        removeBlanks: true
        case: upper
        check: { rule: iban, write: verify }
        assert: *inSepa
      ultimateDebtorName:
        { description: For whom the debtor pays, element: UltmtDbtr/Nm, optional: true, maxLength: 70 }
      purpose: { element: Purp/Cd, optional: true, pattern: "[A-Z0-9]{4}", expected: a code of 4 capitals }
      remittance: { description: Free text for the debtor, element: RmtInf/Ustrd, optional: true, maxLength: 140 }
      referenceType:
        element: RmtInf/Strd/CdtrRefInf/Tp/CdOrPrtry/Cd
        constant: SCOR
        optional: true
        hidden: true
        when: not blank(creditorReference)
      referenceIssuer:
        element: RmtInf/Strd/CdtrRefInf/Tp/Issr
        constant: ISO
        optional: true
        hidden: true
        when: startsWith(creditorReference, "RF")
      creditorReference:
        description: "In place of `remittance`: an RF reference of ISO 11649, or a national one"
        element: RmtInf/Strd/CdtrRefInf/Ref
        optional: true
        removeBlanks: true
        case: upper
        maxLength: 35
        substitute: false
        assert:
          - {
              that: 'not matches(value, "^/|//|/$")',
              message: no slash at either end and no two in a row,
              severity: quirk,
            }
          - that: not startsWith(value, "RF") or passesCheck(value, "iso11649")
            message: an RF reference with the right check digits
    assert:
      - that: blank(remittance) or blank(creditorReference)
        message: remittance or creditorReference, not both
        severity: quirk
      - that: >-
          blank(concat(debtorStreet, debtorBuilding, debtorPostalCode, debtorTown, debtorCountry))
          or not (blank(debtorTown) or blank(debtorCountry))
        message: a town and a country in the debtor's address
        severity: quirk
      - that: >-
          not blank(debtorTown) or lookup(countries, left(debtorIban, 2), "") != "other"
          and lookup(countries, left(collection.creditorIban, 2), "") != "other"
        message: the debtor's town and country, as an account is outside the EEA
        severity: quirk
