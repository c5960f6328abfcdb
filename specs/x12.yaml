name: x12
description: A segment of an ASC X12 interchange.
separatorsFrom: isa
trailingCells: omit
wrappedLines: true
lineEnd: lf
defaults:
  integer: { lenient: false }
  decimal: { lenient: false, minScale: 0 }
  date: { format: YYYYMMDD, lenient: false }

variables:
  isEnveloped: boolean

# Transaction sets may come without any envelope. The rules of the headers demand all of it once there is some.
structure:
  - interchanges+:
      - interchangeHeader?
      - acknowledgment*
      - groups*:
          - groupHeader?
          - sets+: [setHeader, segments*: content, setTrailer]
          - groupTrailer?
      - interchangeTrailer?

controlList:
  transactionSets: count(setHeader)

records:
  interchangeHeader:
    description: ISA, which opens an interchange and declares its separators.
    fields:
      tag: { identifies: ISA }
      authorizationQualifier: { width: 2, default: "00" }
      authorization: { width: 10, default: "", trim: right, trimChars: " \u00a0" }
      securityQualifier: { width: 2, default: "00" }
      security: { width: 10, default: "", trim: right, trimChars: " \u00a0" }
      senderQualifier: { width: 2, default: ZZ }
      sender: { width: 15, trim: right, trimChars: " \u00a0" }
      receiverQualifier: { width: 2, default: ZZ }
      receiver: { width: 15, trim: right, trimChars: " \u00a0" }
      date: { type: digits, width: 6, supply: 'format(today(), "YYMMDD")', description: YYMMDD }
      time: { type: digits, width: 4, supply: 'format(now(), "HHmm")', description: HHMM }
      repetitionSeparator: { width: 1, supply: 'version < "00402" ? "U" : "^"', description: U where there is none }
      version: { width: 5, default: "00501" }
      controlNumber: { type: digits, width: 9 }
      acknowledgmentRequested: { width: 1, default: "0" }
      usage: { width: 1, default: P, description: "P production, T test, I information" }
      componentSeparator: { default: ":" }
      elementSeparator: { default: "*" }
      segmentTerminator: { default: "~", description: A line feed stands for any line end }
    set: { isEnveloped: "true" }
    assert: { that: count(interchangeTrailer) == 1, message: an IEA that ends the interchange, only: reading }

  acknowledgment:
    description: TA1, the answer to an interchange.
    fields:
      tag: { identifies: TA1 }
      controlNumber: text
      date: text
      time: text
      code: { description: "A accepted, E accepted with errors, R rejected" }
      note: text
    assert: { that: interchangeHeader.sender != null, message: an ISA before TA1 }

  groupHeader:
    description: GS, which opens a functional group.
    fields:
      tag: { identifies: GS }
      functionalId: { description: "The kind of its sets, such as PO or HP" }
      sender: { supply: interchangeHeader.sender }
      receiver: { supply: interchangeHeader.receiver }
      date: { type: digits, supply: 'format(today(), "YYYYMMDD")', description: "YYYYMMDD, or YYMMDD in old versions" }
      time: { type: digits, supply: 'format(now(), "HHmm")', description: "HHMM, and perhaps seconds" }
      controlNumber: { type: digits, maxLength: 9, supply: text(index(groups)) }
      agency: { default: X }
      version: { description: "The release and the guide, such as 005010X221A1" }
    assert:
      - { that: interchangeHeader.sender != null, message: an ISA before GS }
      - { that: count(groupTrailer) == 1, message: a GE that ends the group, only: reading }

  setHeader:
    description: ST, which opens a transaction set.
    fields:
      tag: { identifies: ST }
      type: { required: true, description: "The kind of set, such as 850" }
      controlNumber: { supply: 'padLeft(index(sets), 4, "0")' }
      guide: { optional: true }
      overridingVersion: { optional: true }
    assert: { that: groupHeader.version != null or not isEnveloped, message: a GS before ST }

  segment:
    kind: content
    description: Any segment without a type of its own.
    fields:
      tag: { required: true, pattern: "[A-Z][A-Z0-9]{1,2}", expected: a tag of two or three capitals and digits }
      elements: { repeat: rest, split: any }

  setTrailer:
    description: SE, which ends a transaction set.
    fields:
      tag: { identifies: SE }
      segmentCount: { type: integer, equals: count(record) }
      controlNumber: { equals: setHeader.controlNumber }

  groupTrailer:
    description: GE, which ends a functional group.
    fields:
      tag: { identifies: GE }
      setCount: { type: integer, equals: count(setHeader) }
      controlNumber:
        type: integer
        equals: number(groupHeader.controlNumber, 0)
        zeroFill: length(groupHeader.controlNumber)
    assert: { that: groupHeader.version != null, message: a GS before GE }

  interchangeTrailer:
    description: IEA, which ends an interchange.
    fields:
      tag: { identifies: IEA }
      groupCount: { type: integer, equals: count(groupHeader) }
      controlNumber: { type: digits, width: 9, equals: interchangeHeader.controlNumber }
    assert: { that: interchangeHeader.sender != null, message: an ISA before IEA }
