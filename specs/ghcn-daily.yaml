name: ghcn-daily
description: One month of one element at one station, from a .dly file of the Global Historical Climatology Network.
encoding: ascii
fields:
  station: { width: 11 }
  year: { type: integer, width: 4, sign: none }
  month: { type: integer, width: 2, sign: none }
  element: { width: 4, description: "What was measured, such as TMAX or PRCP" }
  days:
    description: The first of the month to the 31st
    repeat: 31
    fields:
      value:
        description: In the element's unit, such as tenths of a degree; null if missing or not a day of the month
        type: integer
        width: 5
        pad: " "
        nullIf: -9999
        # These two elements are times of day, as HHMM.
        zeroFill: if(element in ["FMTM", "PGTM"], 4, 1)
      measurementFlag: { width: 1 }
      qualityFlag: { width: 1 }
      sourceFlag: { width: 1 }
