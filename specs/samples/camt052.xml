<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.052.001.02">
  <BkToCstmrAcctRpt>
    <GrpHdr>
      <MsgId>EXMP-20260317-052</MsgId>
      <CreDtTm>2026-03-17T11:00:00Z</CreDtTm>
    </GrpHdr>
    <Rpt>
      <Id>2026-053-1</Id>
      <CreDtTm>2026-03-17T11:00:00Z</CreDtTm>
      <Acct>
        <Id><Othr><Id>00123</Id></Othr></Id>
        <Svcr><FinInstnId><BIC>EXMPDEFF</BIC></FinInstnId></Svcr>
      </Acct>
      <Ntry>
        <Amt Ccy="EUR">86.4</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts>PDNG</Sts>
        <BkTxCd><Prtry><Cd>105</Cd></Prtry></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs><MndtId>POWER-0042</MndtId></Refs>
            <AmtDtls><TxAmt><Amt Ccy="EUR">86.400</Amt></TxAmt></AmtDtls>
            <Chrgs><Amt Ccy="EUR">0.2</Amt></Chrgs>
            <Chrgs><Amt Ccy="EUR">0.125</Amt></Chrgs>
            <RltdPties><Cdtr><Nm>Coast Power AG</Nm></Cdtr></RltdPties>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <AddtlRptInf>As of noon</AddtlRptInf>
    </Rpt>
  </BkToCstmrAcctRpt>
</Document>
