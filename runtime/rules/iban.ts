import type { Check } from "./checks.js";

/** What follows the check digits in each country, by ISO 13616: runs of digits (n), letters (a) or either (c). */
const SHAPES =
  "AD8n12c AE19n AL8n16c AT16n AZ4a20c BA16n BE12n BG4a6n8c BH4a14c BI23n BR8c15n1a1c BY4c4n16c CH5n12c CR18n " +
  "CY8n16c CZ20n DE18n DJ23n DK14n DO4c20n EE16n EG25n ES20n FI14n FK2c12n FO14n FR10n11c2n GB4a14n GE2c16n GI4a15c " +
  "GL14n GR7n16c GT24c HN4a20n HR17n HU24n IE4c14n IL19n IQ4a15n IS22n IT1a10n12c JO4a4n18c KW4a22c KZ3n13c " +
  "LB4n20c LC4a24c LI5n12c LT16n LU3n13c LV4a13c LY21n MC10n11c2n MD20c ME18n MK3n10c2n MN16n MR23n MT4a5n18c " +
  "MU4a19n3a NI4a20n NL4a10n NO11n OM3n16c PK20c PL24n PS25c PT21n QA4a21c RO4a16c RS18n RU14n15c SA2n18c " +
  "SC4a20n3a SD14n SE20n SI15n SK20n SM1a10n12c SO19n ST21n SV4a20n TL19n TN20n TR5n17c UA6n19c VA18n VG4c16n " +
  "XK16n YE4a4n18c " +
  // In use, though not in the registry.
  "AO21c BF24c BJ24c CF23c CG23c CI24c CM23c CV21c DZ22c GA23c GQ23c GW21c IR22c KM23c MA24c MG23c ML24c MZ21c " +
  "NE24c SN24c TD23c TG24c";

const RUNS: Record<string, string> = { n: "\\d", a: "[A-Z]", c: "." };
const shapes = /* @__PURE__ */ new Map<string, RegExp>();

function hasCountryShape(stem: string): boolean {
  const country = stem.slice(0, 2);
  if (!shapes.has(country)) {
    const runs = new RegExp(`${country}(\\w+)`).exec(SHAPES)?.[1];
    if (runs === undefined) return false;
    const source = runs.replace(/(\d+)(.)/g, (_, count: string, run: string) => `${RUNS[run]}{${count}}`);
    shapes.set(country, new RegExp(`^..${source}$`));
  }
  return shapes.get(country)!.test(stem);
}

/** ISO 7064 MOD 97-10 with the check in third and fourth place. The stem is the number without those two. */
function mod97(name: string, hasShape: (stem: string) => boolean, counted = (stem: string): string => stem): Check {
  const digitsFor = (whole: string): string | undefined => {
    const stem = counted(whole);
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

export const iban: Check = /* @__PURE__ */ mod97("IBAN", hasCountryShape);

/** The creditor reference of ISO 11649. */
export const creditorReference: Check = /* @__PURE__ */ mod97(
  "ISO 11649",
  (stem) => stem.startsWith("RF") && stem.length <= 23,
);

/** The creditor identifier of SEPA. Its check passes over the business code, the three characters after it. */
export const sepaCreditor: Check = /* @__PURE__ */ mod97(
  "SEPA creditor identifier",
  (stem) => stem.length > 2,
  (stem) =>
    stem.slice(0, 2) +
    stem
      .slice(5)
      .replace(/[^A-Za-z\d]/g, "")
      .toUpperCase(),
);
