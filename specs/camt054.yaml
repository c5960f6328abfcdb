name: camt054
description: Notifications of debits and credits, as the ISO 20022 message camt.054. Versions 02 to 10 are read, and 08 is written.
extends: camt053
xml:
  root: Document/BkToCstmrDbtCdtNtfctn
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:camt.054.001.08" }

structure:
  - header
  - statements+:
      element: Ntfctn
      records:
        - statement
        - summary?
        - entries*: entry
        - note?

records:
  balance: null
  statement:
    assert: { that: not blank(account), message: an IBAN or another account number }
    fields:
      page: { element: NtfctnPgntn/PgNb }
      isLastPage: { element: NtfctnPgntn/LastPgInd }
  note:
    fields:
      text: { element: AddtlNtfctnInf }
