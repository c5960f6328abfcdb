extends: x12
name: x12-835
description: A segment of an X12 835, in which a health insurer says what it pays on which claims.

structure:
  - interchanges+:
      - interchangeHeader?
      - acknowledgment*
      - groups*:
          - groupHeader?
          - sets+:
              - setHeader
              - payment
              - details*: trace | detail
              - parties*: [party, details*: detail]
              - sections*:
                  - section
                  - summaries*: segment
                  - claims*:
                      - claim
                      - details*: adjustment | name | detail
                      - services*: [service, details*: adjustment | detail]
              - providerAdjustment*
              - setTrailer
          - groupTrailer?
      - interchangeTrailer?

controlList:
  transactionSets: null
  claims: count(claim)
  totalPaid: sum(claim.paid)

fieldSets:
  procedure:
    qualifier: { description: "The code list, such as HC" }
    code: text
    modifiers: { repeat: { max: 4 } }
    description: { optional: true }
    endCode: { optional: true }

records:
  groupHeader:
    fields:
      functionalId: { default: HP }
      version: { default: 005010X221A1 }

  setHeader:
    fields:
      type: { required: null, constant: "835" }

  segment:
    kind: [content, detail]

  payment:
    description: BPR, the payment as a whole.
    fields:
      tag: { identifies: BPR }
      handling: { description: "Such as I for advice only, C for advice with the payment, H for no payment" }
      amount:
        type: decimal
        scale: 2
        supply: sum(claim.paid) - sum(providerAdjustment.adjustments.amount)
        assert:
          that: value == sum(claim.paid) - sum(providerAdjustment.adjustments.amount)
          message: the payments of the claims less the provider adjustments (BPR02 = CLP04 - PLB)
      creditOrDebit: { default: C }
      method: { description: "Such as ACH, CHK or NON" }
      format: { optional: true }
      senderBankQualifier: { optional: true }
      senderBank: { optional: true }
      senderAccountQualifier: { optional: true }
      senderAccount: { optional: true }
      payerId: { optional: true }
      payerSupplement: { optional: true }
      receiverBankQualifier: { optional: true }
      receiverBank: { optional: true }
      receiverAccountQualifier: { optional: true }
      receiverAccount: { optional: true }
      date: { type: date, optional: true, invalid: warn }
      further: { repeat: rest, split: any }

  trace:
    description: TRN, the number of the cheque or transfer.
    fields:
      tag: { identifies: TRN }
      type: { default: "1" }
      number: text
      payerId: { optional: true }
      payerSupplement: { optional: true }

  party:
    description: N1, which opens the loop of the payer (PR) or the payee (PE).
    fields:
      tag: { identifies: N1 }
      role: text
      name: { optional: true }
      idQualifier: { optional: true }
      id: { optional: true }
      further: { repeat: rest, split: any }

  section:
    description: LX, which opens a run of claims.
    fields:
      tag: { identifies: LX }
      number: { type: integer, supply: index(sections) }

  claim:
    description: CLP, which opens the loop of a claim.
    fields:
      tag: { identifies: CLP }
      id: { description: The provider's number for it }
      status: { description: "Such as 1 primary, 2 secondary, 4 denied, 22 reversal" }
      charged: { type: decimal, scale: 2 }
      paid:
        type: decimal
        scale: 2
        supply: charged - sum(adjustment.adjustments.amount)
        assert:
          that: value == charged - sum(adjustment.adjustments.amount)
          message: the charge less the adjustments of the claim and its lines (CLP04 = CLP03 - CAS)
      patientResponsibility: { type: decimal, scale: 2, optional: true }
      filingIndicator: { optional: true }
      payerClaimId: { optional: true }
      facility: { optional: true }
      frequency: { optional: true }
      further: { repeat: rest, split: any }

  service:
    description: SVC, which opens the loop of a service line.
    fields:
      tag: { identifies: SVC }
      procedure: { split: components, fields: { procedure: { use: procedure } } }
      charged:
        type: decimal
        scale: 2
        optional: true
        assert: { that: value != null, message: the charge of the line, severity: warning }
      paid:
        type: decimal
        scale: 2
        optional: true
        supply: charged - sum(adjustment.adjustments.amount)
        assert:
          that: "(value == null ? 0 : value) == coalesce(charged, 0) - sum(adjustment.adjustments.amount)"
          message: the charge less the adjustments of the line (SVC03 = SVC02 - CAS)
      revenueCode: { optional: true }
      units: { type: decimal, scale: 3, optional: true }
      submittedProcedure: { split: components, optional: true, fields: { procedure: { use: procedure } } }
      submittedUnits: { type: decimal, scale: 3, optional: true }
      further: { repeat: rest, split: any }

  adjustment:
    description: CAS, why a claim or a line is not paid as charged.
    fields:
      tag: { identifies: CAS }
      group: { description: "CO contractual, PR the patient's, OA other, PI the payer's" }
      adjustments:
        repeat: { min: 1, max: 6 }
        fields:
          reason: text
          amount: { type: decimal, scale: 2 }
          quantity: { type: decimal, scale: 3, optional: true }

  name:
    description: NM1, a person or an organisation, such as the patient (QC).
    fields:
      tag: { identifies: NM1 }
      role: text
      entityType: { default: "1", description: "1 a person, 2 any other" }
      lastName: { optional: true }
      firstName: { optional: true }
      middleName: { optional: true }
      prefix: { optional: true }
      suffix: { optional: true }
      idQualifier: { optional: true }
      id: { optional: true }
      further: { repeat: rest, split: any }

  date:
    kind: detail
    description: DTM, such as the date of a service (472).
    fields:
      tag: { identifies: DTM }
      qualifier: text
      date: { type: date, optional: true, invalid: warn }
      further: { repeat: rest, split: any }

  amount:
    kind: detail
    description: AMT, an amount outside the balancing, such as the allowed one (B6).
    fields:
      tag: { identifies: AMT }
      qualifier: text
      amount: { type: decimal, scale: 2 }
      creditOrDebit: { optional: true }

  providerAdjustment:
    description: PLB, adjustments that belong to no claim. A negative one raises the payment.
    fields:
      tag: { identifies: PLB }
      providerId: text
      fiscalPeriodEnd: date
      adjustments:
        repeat: { min: 1, max: 6 }
        fields:
          reason: { split: components, fields: { code: text, reference: { optional: true } } }
          amount: { type: decimal, scale: 2 }
