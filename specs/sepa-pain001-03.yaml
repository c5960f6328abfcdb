name: sepa-pain001-03
description: SEPA credit transfers, as the older ISO 20022 message pain.001.001.03.
extends: sepa-pain001-09
xml:
  attributes: { xmlns: "urn:iso:std:iso:20022:tech:xsd:pain.001.001.03" }
records:
  batch:
    fields:
      executionDate: { element: [ReqdExctnDt, ReqdExctnDt/Dt] }
      debtorBic:
        {
          element: [DbtrAgt/FinInstnId/BIC, DbtrAgt/FinInstnId/BICFI],
          pattern: &bic "[A-Z]{6}[A-Z2-9][A-NP-Z0-9](?:[A-Z0-9]{3})?",
        }
  payment:
    fields:
      creditorBic: { element: [CdtrAgt/FinInstnId/BIC, CdtrAgt/FinInstnId/BICFI], pattern: *bic }
