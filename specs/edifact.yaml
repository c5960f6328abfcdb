name: edifact
description: A segment of a UN/EDIFACT interchange.
separatorsFrom: una
trailingCells: omit
wrappedLines: true
lineEnd: lf
defaults:
  integer: { lenient: false }
  # Senders use a comma without declaring it, which version 4 of the syntax allows.
  decimal: { lenient: false, minScale: 0, otherPoint: "," }
  date: { format: YYYYMMDD, lenient: false }

structure:
  - interchanges+:
      - serviceString?
      - interchangeHeader
      - groups*:
          - groupHeader?
          - messages+: [messageHeader, segments*: content, messageTrailer]
          - groupTrailer?
      - interchangeTrailer?

controlList:
  messages: count(messageHeader)

fieldSets:
  party:
    id: text
    qualifier: { optional: true }
    internalId: { optional: true }
    internalSubId: { optional: true }

records:
  serviceString:
    description: UNA, which declares the separators of the interchange after it.
    fields:
      tag: { identifies: UNA }
      componentSeparator: { default: ":" }
      elementSeparator: { default: "+" }
      decimalMark: { default: "." }
      release: { supply: '"?"', description: A blank where there is none }
      repetitionSeparator: { optional: true }
      segmentTerminator: { default: "'", description: A line feed stands for any line end }

  interchangeHeader:
    description: UNB, which opens an interchange.
    fields:
      tag: { identifies: UNB }
      syntax:
        split: components
        fields:
          identifier: { default: UNOC, description: The character set }
          version: { default: "3" }
          further: { repeat: { max: 3 } }
      sender: { split: components, fields: { party: { use: party } } }
      receiver: { split: components, fields: { party: { use: party } } }
      prepared:
        split: components
        fields:
          date:
            type: digits
            description: YYMMDD, or YYYYMMDD from version 4
            supply: 'right(format(today(), "YYYYMMDD"), syntax.version < "4" ? 6 : 8)'
          time: { type: digits, supply: 'format(now(), "HHmm")', description: HHMM }
      controlReference: { required: true }
      password: { split: components, repeat: { max: 2 }, description: The recipient's reference and its qualifier }
      application: { optional: true }
      priority: { optional: true }
      acknowledgmentRequested: { optional: true }
      agreement: { optional: true }
      test: { optional: true }
    assert: { that: count(interchangeTrailer) == 1, message: a UNZ that ends the interchange, only: reading }

  groupHeader:
    description: UNG, which opens a group of messages.
    fields:
      tag: { identifies: UNG }
      type: text
      sender: { split: components, repeat: { max: 2 } }
      receiver: { split: components, repeat: { max: 2 } }
      prepared: { split: components, repeat: { max: 2 }, description: Date and time }
      reference: { supply: text(index(groups)) }
      agency: { optional: true }
      version: { split: components, repeat: rest }
      password: { optional: true }
    assert: { that: count(groupTrailer) == 1, message: a UNE that ends the group, only: reading }

  messageHeader:
    description: UNH, which opens a message.
    fields:
      tag: { identifies: UNH }
      reference: { supply: text(index(messageHeader per interchanges)) }
      message:
        split: components
        fields:
          type: { required: true, description: Such as ORDERS }
          version: { default: D }
          release: { description: Such as 96A }
          agency: { default: UN }
          association: { optional: true }
          further: { repeat: { max: 2 } }
      further: { repeat: rest, split: any }

  segment:
    kind: content
    description: Any segment without a type of its own.
    fields:
      tag: { required: true, pattern: "[A-Z][A-Z0-9]{2}", expected: a tag of three capitals and digits }
      elements: { repeat: rest, split: any }

  messageTrailer:
    description: UNT, which ends a message.
    fields:
      tag: { identifies: UNT }
      segmentCount: { type: integer, equals: count(record) }
      reference: { equals: messageHeader.reference }

  groupTrailer:
    description: UNE, which ends a group.
    fields:
      tag: { identifies: UNE }
      messageCount: { type: integer, equals: count(messageHeader) }
      reference: { equals: groupHeader.reference }
    assert: { that: groupHeader.reference != null, message: a UNG before UNE }

  interchangeTrailer:
    description: UNZ, which ends an interchange.
    automatic: true
    fields:
      tag: { identifies: UNZ }
      count:
        type: integer
        description: Its groups, or its messages if it has no groups
        equals: "count(groupHeader) > 0 ? count(groupHeader) : count(messageHeader)"
      controlReference: { equals: interchangeHeader.controlReference }
    assert:
      {
        that: "count(groupHeader) == 0 or count(groupHeader) == count(groups)",
        message: all messages in groups or none,
      }
