name: camt052
description: Reports during the day, as the ISO 20022 message camt.052. Versions 02 to 10 are read, and 08 is written.
extends: camt053
xml:
  root: Document/BkToCstmrAcctRpt
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:camt.052.001.08" }

structure:
  - header
  - statements+:
      element: Rpt
      records:
        - statement
        - balances*: balance
        - summary?
        - entries*: entry
        - note?

records:
  statement:
    assert: { that: not blank(account), message: an IBAN or another account number }
    fields:
      page: { element: RptPgntn/PgNb }
      isLastPage: { element: RptPgntn/LastPgInd }
  note:
    fields:
      text: { element: AddtlRptInf }
