name: bai2
description: A record of a BAI2 file, in which banks report balances and transactions.
layout: delimited
quote: false
continuation:
  # Text may hold "/ 16,500.00". After blanks, a record therefore needs more than its code.
  start: '(?<![ \t])(?:0[123]|16|49|9[89]),|01,(?:[^,]*,){2}\d{6}|02,(?:[^,]*,){2}[1-4]?,\d{6}|03,[^,/]*(?:,(?:[A-Za-z]{3})?(?:,\d{0,3}[,/]|/)|/\s*(?:$|\d\d,))|16,\d{3},[-+]?\d*(?:/|,[012VSDZvsdz]?[,/])|(?:49|9[89]),[-+]?\d*(?:,\+?\d*){1,3}(?:/|\s*$)'
  prefix: "88,"
  terminator: /
  openText: true
  length: lineLength
defaults:
  text: { trim: both }
  integer: { lenient: false }
  decimal: { scaleFrom: places }
  date: { format: [YYMMDD, YYYYMMDD], lenient: false }
  time:
    format: [HHmm, HHmmss, "HH:mm:ss", "HH:mm"]
    special: { "2400": "23:59:59", "9999": "23:59:59" }
    optional: true
    invalid: warn
    lenient: false
    truncate: true

variables:
  accountCurrency: text
  places: integer
  lineLength: integer

tables:
  # The currencies of ISO 4217 that do not have two decimal places.
  # prettier-ignore
  currencyPlaces: {
    BIF: 0, CLP: 0, DJF: 0, GNF: 0, ISK: 0, JPY: 0, KMF: 0, KRW: 0, PYG: 0, RWF: 0, UGX: 0, UYI: 0, VND: 0, VUV: 0,
    XAF: 0, XOF: 0, XPF: 0, BHD: 3, IQD: 3, JOD: 3, KWD: 3, LYD: 3, OMR: 3, TND: 3, CLF: 4, UYW: 4
  }

structure:
  - fileHeader
  - groups*:
      - groupHeader
      - accounts*: [account, transaction*, accountTrailer]
      - groupTrailer
  - fileTrailer

controlList:
  groups: count(groups)
  accounts: count(accounts)
  transactions: count(transaction)
  controlTotal: sum(minorUnits(account.summaries.amount)) + sum(minorUnits(transaction.amount))

fieldSets:
  funds:
    fundsType:
      description: "When the funds are available: 0 now, 1 in a day, 2 later, V at a value date, S or D in parts, Z not known"
      values: ["0", "1", "2", V, S, D, Z]
      case: upper
      optional: true
    valueDate: { type: date, optional: true, when: fundsType == "V", absent: omit }
    valueTime: { type: time, when: fundsType == "V", absent: omit }
    availability:
      when: fundsType == "S"
      absent: omit
      fields:
        now: { type: decimal, optional: true }
        inOneDay: { type: decimal, optional: true }
        later: { type: decimal, optional: true }
    distributionCount: { type: integer, hidden: true, when: fundsType == "D", absent: omit }
    distributions:
      when: fundsType == "D"
      absent: omit
      repeat: { count: distributionCount }
      fields:
        days: integer
        amount: decimal
  controlTotal:
    controlTotal:
      description: The sum of all amounts in minor units, whatever their currency and direction. Empty stands for zero
      type: integer
      as: bigint
      optional: true
      equals: sum(minorUnits(account.summaries.amount)) + sum(minorUnits(transaction.amount))
      assert:
        that: value != null or sum(minorUnits(account.summaries.amount)) + sum(minorUnits(transaction.amount)) == 0
        message: a control total
  recordCount:
    recordCount: { description: "With the header, the trailer and every 88", type: integer, equals: lines(record) }

records:
  fileHeader:
    description: Record 01.
    fields:
      recordCode: { identifies: "01", hidden: true }
      senderId:
        assert:
          - &mandatory { that: not blank(value), message: a value in this mandatory field, severity: quirk }
          - &noSlash {
              that: 'not contains(value, "/")',
              message: "no slash, which would end the record",
              severity: quirk,
            }
      receiverId: { assert: [*mandatory, *noSlash] }
      creationDate: { type: date, supply: today() }
      creationTime: { type: time, supply: time(now()) }
      fileId: { description: Tells the files of one day apart, supply: '"1"', assert: [*mandatory, *noSlash] }
      physicalRecordLength:
        description: Writing breaks longer records with an 88, and fills shorter ones with blanks
        type: integer
        optional: true
      blockSize: { type: integer, optional: true }
      version: { type: integer, default: 2, assert: { that: value == 2, message: version 2, severity: quirk } }
    set: { lineLength: "coalesce(physicalRecordLength, 0)" }
  groupHeader:
    description: Record 02, which opens the accounts of one bank on one day.
    fields:
      recordCode: { identifies: "02", hidden: true }
      receiverId: { description: The ultimate receiver, optional: true, assert: *noSlash }
      originatorId:
        {
          description: The bank; by default the sender of the file,
          supply: fileHeader.senderId,
          assert: [*mandatory, *noSlash],
        }
      status:
        { description: "1 update, 2 deletion, 3 correction, 4 test", type: integer, values: [1, 2, 3, 4], default: 1 }
      asOfDate: date
      asOfTime: { description: The end of the day is 23:59:59, type: time }
      currency:
        description: USD if there is none
        case: upper
        optional: true
        assert: &currency
          - { that: 'matches(value, "^[A-Z]{3}$")', message: a currency code of 3 letters, severity: quirk }
          # Those with two places: of ISO 4217, the offshore yuan, and some that the euro has replaced.
          - that: >-
              value == null or not matches(value, "^[A-Z]{3}$") or lookup(currencyPlaces, value, "") != "" or contains("
              AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF
              CHE CHF CHW CNH CNY COP COU CRC CUC CUP CVE CYP CZK DEM DKK DOP DZD EEK EGP ERN ETB EUR FIM FJD FKP FRF GBP
              GEL GHS GIP GMD GTQ GYD HKD HNL HRK HTG HUF IDR IEP ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD
              LSL LTL LVL MAD MDL MGA MKD MMK MNT MOP MRU MTL MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NLG NOK NPR NZD PAB
              PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SLL SOS SRD SSP STN SVC SYP SZL
              THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED VES WST XAD XCD XCG YER ZAR ZMW ZWG ZWL
              ", value)
            message: a currency whose decimal places are known; two are taken
            severity: warning
      asOfModifier:
        description: 1 interim and 2 final data of the day before, 3 interim and 4 final data of the same day
        type: integer
        optional: true
        assert: { that: value >= 1 and value <= 4, message: "1, 2, 3 or 4", severity: quirk }
  account:
    description: Record 03, an account with its balances and summaries.
    fields:
      recordCode: { identifies: "03", hidden: true }
      accountNumber: { assert: [*mandatory, *noSlash] }
      currency:
        description: The group's if there is none
        case: upper
        optional: true
        assert: *currency
        set:
          accountCurrency: coalesce(value, groupHeader.currency, "USD")
          places: number(lookup(currencyPlaces, coalesce(value, groupHeader.currency, "USD"), "2"))
      summaries:
        repeat: { skipEmpty: true }
        fields:
          typeCode:
            description: Such as 010 for the opening and 015 for the closing ledger balance
            required: true
            pattern: '\d{1,3}'
            expected: a type code of 3 digits
            assert: { that: length(value) == 3, message: a type code of 3 digits, severity: quirk }
          amount:
            type: decimal
            optional: true
            assert:
              that: not matches(typeCode, "^[1-6]..") or value >= 0
              message: no negative total of credits or debits
              severity: quirk
          itemCount: { type: integer, optional: true }
          funds: { use: funds }
  transaction:
    description: Record 16.
    fields:
      recordCode: { identifies: "16", hidden: true }
      typeCode:
        {
          description: Such as 195 for an incoming transfer,
          required: true,
          pattern: '\d{3}',
          expected: a type code of 3 digits,
        }
      direction:
        description: Null for loan codes and for codes that move no money
        values: [credit, debit]
        optional: true
        value: 'matches(typeCode, "^([123]|9[2-5])") ? "credit" : matches(typeCode, "^([456]|9[6-9])") ? "debit" : null'
      amount:
        {
          description: "Positive for credits and debits alike",
          type: decimal,
          optional: true,
          assert:
            {
              that: value >= 0,
              message: an amount without a minus; the type code gives the direction,
              severity: quirk,
            },
        }
      currency: { description: "The account's, else the group's, else USD", value: accountCurrency }
      funds: { use: funds }
      bankReference: { default: "", assert: *noSlash }
      customerReference: { description: Such as the number of a check, default: "", assert: *noSlash }
      text:
        {
          description: The lines of 88 records are joined by LF,
          width: rest,
          default: "",
          read: trim(value),
          assert:
            { that: 'not startsWith(value, "/")', message: text that does not begin with a slash, severity: quirk },
        }
  accountTrailer:
    description: Record 49.
    fields:
      recordCode: { identifies: "49", hidden: true }
      total: { use: controlTotal }
      count: { use: recordCount }
  groupTrailer:
    description: Record 98.
    fields:
      recordCode: { identifies: "98", hidden: true }
      total: { use: controlTotal }
      # Some banks leave out the count of accounts, so that the count of records stands in its place.
      lastCount:
        column: 4
        type: integer
        hidden: true
        optional: true
        supply: lines(record)
        assert: { that: value != null, message: a count of accounts before the count of records, severity: quirk }
      accountCount:
        { column: 3, type: integer, read: "lastCount == null ? count(accounts) : value", equals: count(accounts) }
      countedAccounts:
        { column: 3, type: integer, hidden: true, when: lastCount != null, absent: omit, supply: count(accounts) }
      count: { use: recordCount }
  fileTrailer:
    description: Record 99.
    fields:
      recordCode: { identifies: "99", hidden: true }
      total: { use: controlTotal }
      groupCount: { type: integer, equals: count(groups) }
      count: { use: recordCount }
