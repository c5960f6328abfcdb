import type { Check } from "./checks.js";

/** The length of each country's IBAN, from the registry of ISO 13616. */
const LENGTHS =
  "AD24 AE23 AL28 AT20 AZ28 BA20 BE16 BG22 BH22 BI27 BR29 BY28 CH21 CR22 CY28 CZ24 DE22 DJ27 DK18 DO28 EE20 EG29 " +
  "ES24 FI18 FK18 FO18 FR27 GB22 GE22 GI23 GL18 GR27 GT28 HN28 HR21 HU28 IE22 IL23 IQ23 IS26 IT27 JO30 KW30 KZ20 " +
  "LB28 LC32 LI21 LT20 LU20 LV21 LY25 MC27 MD24 ME22 MK19 MN20 MR27 MT31 MU30 NI28 NL18 NO15 OM23 PK24 PL28 PS29 " +
  "PT25 QA29 RO24 RS22 RU33 SA24 SC31 SD18 SE24 SI19 SK24 SM27 SO23 ST25 SV28 TL23 TN24 TR26 UA29 VA22 VG24 XK20 YE30";

/** ISO 7064 MOD 97-10 with the check in third and fourth place. The stem is the number without those two. */
function mod97(name: string, hasShape: (stem: string) => boolean): Check {
  const digitsFor = (stem: string): string | undefined => {
    if (!/^[A-Z]{2}[A-Z\d]+$/.test(stem) || !hasShape(stem)) return undefined;
    let rest = 0;
    for (const character of `${stem.slice(2)}${stem.slice(0, 2)}00`) {
      const value = parseInt(character, 36);
      rest = (rest * (value > 9 ? 100 : 10) + value) % 97;
    }
    return String(98 - rest).padStart(2, "0");
  };
  return {
    name,
    size: 2,
    digitsFor,
    complete: (stem) => stem.slice(0, 2) + (digitsFor(stem) ?? "??") + stem.slice(2),
    passes: (text) => digitsFor(text.slice(0, 2) + text.slice(4)) === text.slice(2, 4),
  };
}

export const iban: Check = /* @__PURE__ */ mod97("IBAN", (stem) =>
  LENGTHS.includes(stem.slice(0, 2) + String(stem.length + 2).padStart(2, "0")),
);

/** The creditor reference of ISO 11649. */
export const creditorReference: Check = /* @__PURE__ */ mod97(
  "ISO 11649",
  (stem) => stem.startsWith("RF") && stem.length <= 23,
);
