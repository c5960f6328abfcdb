name: pain002
description: A bank's answer to a payment order, as the ISO 20022 message pain.002. Versions 03 to 10 are read, and 10 is written.
layout: xml
encoding: utf-8
xml:
  root: Document/CstmrPmtStsRpt
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:pain.002.001.10" }
defaults:
  text: { trim: both }
  decimal: { minScale: 2, sign: none }

structure:
  - header
  - order
  - batches*:
      element: OrgnlPmtInfAndSts
      records:
        - batch
        - transactions*: transaction

controlList:
  batches: count(batches)
  transactions: count(transaction)
  rejected: count(transaction where transaction.status == "RJCT")

fieldSets:
  reasons:
    reasons:
      element: StsRsnInf
      repeat: rest
      fields:
        originatorName: { description: Who gave the status, element: Orgtr/Nm, optional: true }
        originatorBic: { element: [Orgtr/Id/OrgId/AnyBIC, Orgtr/Id/OrgId/BICOrBEI], optional: true }
        code:
          { description: Such as AC01 for a wrong account. NARR points to the text, element: Rsn/Cd, optional: true }
        bankCode: { description: The bank's own word in place of a code, element: Rsn/Prtry, optional: true }
        text: { element: AddtlInf, repeat: rest }
  statuses:
    # A report need not list every transaction, so its counts and sums cannot be verified.
    originalCount: { element: OrgnlNbOfTxs, type: integer, optional: true }
    originalTotal: { element: OrgnlCtrlSum, type: decimal, optional: true }
    status:
      description: Such as ACTC or ACCP for accepted, PART for accepted in part, PDNG for pending and RJCT for rejected
      optional: true
    why: { use: reasons }
    countsByStatus:
      element: NbOfTxsPerSts
      repeat: rest
      fields:
        count: { element: DtldNbOfTxs, type: integer }
        status: { element: DtldSts, required: true }
        total: { element: DtldCtrlSum, type: decimal, optional: true }

records:
  header:
    description: The group header of the report.
    element: GrpHdr
    fields:
      messageId: { element: MsgId, required: true }
      created: { element: CreDtTm, type: datetime, supply: now() }
      initiatorName: { element: InitgPty/Nm, optional: true }
      initiatorBic: { element: [InitgPty/Id/OrgId/AnyBIC, InitgPty/Id/OrgId/BICOrBEI], optional: true }
      debtorBic: { element: [DbtrAgt/FinInstnId/BICFI, DbtrAgt/FinInstnId/BIC], optional: true }
      creditorBic: { element: [CdtrAgt/FinInstnId/BICFI, CdtrAgt/FinInstnId/BIC], optional: true }

  order:
    description: The message that is answered, and its status as a whole.
    element: OrgnlGrpInfAndSts
    fields:
      originalMessageId: { element: OrgnlMsgId, required: true }
      originalMessageName:
        description: Such as pain.001.001.09
        element: OrgnlMsgNmId
        optional: true
        assert: { that: value != null, message: the name of the message that is answered, only: writing }
      originalCreated: { element: OrgnlCreDtTm, type: datetime, optional: true }
      outcome: { use: statuses }
      status: { element: GrpSts }

  batch:
    description: A batch of that message, and its status.
    fields:
      originalBatchId: { element: OrgnlPmtInfId, required: true }
      outcome: { use: statuses }
      status: { element: PmtInfSts }

  transaction:
    description: A payment of that batch, its status, and what the bank repeats of it.
    element: TxInfAndSts
    fields:
      statusId: { element: StsId, optional: true }
      originalInstructionId: { element: OrgnlInstrId, optional: true }
      originalEndToEndId: { element: OrgnlEndToEndId, optional: true }
      originalUetr: { element: OrgnlUETR, optional: true }
      status: { description: It can differ from that of the batch and of the order, element: TxSts, optional: true }
      why: { use: reasons }
      accepted: { element: AccptncDtTm, type: datetime, optional: true }
      bankReference: { element: AcctSvcrRef, optional: true }
      amount: { element: [OrgnlTxRef/Amt/InstdAmt, OrgnlTxRef/Amt/EqvtAmt/Amt], type: decimal, optional: true }
      currency: { element: [OrgnlTxRef/Amt/InstdAmt/@Ccy, OrgnlTxRef/Amt/EqvtAmt/Amt/@Ccy], optional: true }
      collectionDate: { element: OrgnlTxRef/ReqdColltnDt, type: date, optional: true }
      executionDate: { element: [OrgnlTxRef/ReqdExctnDt/Dt, OrgnlTxRef/ReqdExctnDt], type: date, optional: true }
      executionTime:
        { description: In place of a date, element: OrgnlTxRef/ReqdExctnDt/DtTm, type: datetime, optional: true }
      sequenceType: { element: OrgnlTxRef/PmtTpInf/SeqTp, optional: true }
      mandateId: { element: [OrgnlTxRef/MndtRltdInf/MndtId, OrgnlTxRef/MndtRltdInf/DrctDbtMndt/MndtId], optional: true }
      remittance: { element: OrgnlTxRef/RmtInf/Ustrd, repeat: rest, trim: none }
      structuredRemittance:
        element: OrgnlTxRef/RmtInf/Strd
        repeat: rest
        fields: { creditorReference: { element: CdtrRefInf/Ref } }
      debtorName: { element: [OrgnlTxRef/Dbtr/Pty/Nm, OrgnlTxRef/Dbtr/Nm], optional: true }
      debtorIban: { element: OrgnlTxRef/DbtrAcct/Id/IBAN, optional: true }
      debtorAccountNumber: { element: OrgnlTxRef/DbtrAcct/Id/Othr/Id, optional: true }
      debtorBic: { element: [OrgnlTxRef/DbtrAgt/FinInstnId/BICFI, OrgnlTxRef/DbtrAgt/FinInstnId/BIC], optional: true }
      creditorBic: { element: [OrgnlTxRef/CdtrAgt/FinInstnId/BICFI, OrgnlTxRef/CdtrAgt/FinInstnId/BIC], optional: true }
      creditorName: { element: [OrgnlTxRef/Cdtr/Pty/Nm, OrgnlTxRef/Cdtr/Nm], optional: true }
      creditorIban: { element: OrgnlTxRef/CdtrAcct/Id/IBAN, optional: true }
      creditorAccountNumber: { element: OrgnlTxRef/CdtrAcct/Id/Othr/Id, optional: true }
