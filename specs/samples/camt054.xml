<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08">
  <BkToCstmrDbtCdtNtfctn>
    <GrpHdr>
      <MsgId>EXMP-20260318-054</MsgId>
      <CreDtTm>2026-03-18T07:30:00+01:00</CreDtTm>
    </GrpHdr>
    <Ntfctn>
      <Id>2026-054-1</Id>
      <Acct><Id><IBAN>DE31123456780000441002</IBAN></Id></Acct>
      <Ntry>
        <Amt Ccy="EUR">731.57</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-18</Dt></BookgDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>ICDT</Cd><SubFmlyCd>RRTN</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs><PmtInfId>HARBOR-20260313-1-1</PmtInfId></Refs>
            <Amt Ccy="EUR">731.57</Amt>
            <RltdPties><Cdtr><Pty><Nm>Alpen Werkzeug KG</Nm></Pty></Cdtr></RltdPties>
            <RtrInf><Rsn><Cd>AC04</Cd></Rsn><AddtlInf>Account closed</AddtlInf></RtrInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Ntfctn>
  </BkToCstmrDbtCdtNtfctn>
</Document>
