import { Kind, type ParsedCell } from "./cell.ts";

const LONGEST_DATE = 50;
const MILLISECONDS_A_DAY = 86_400_000;

const TIME = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?`;
const ZONE = String.raw` ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)`;
const YEAR_FIRST = new RegExp(String.raw`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]${TIME}(?:${ZONE})?)?$`);

const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`;
const CLOCK = String.raw`${TIME}(?:\s?[ap]m)?(?:${ZONE})?`;
const OTHER_DAYS = [
  String.raw`\d\d?(?<mark>[-/.])\d\d?\k<mark>(?:\d{4}|\d\d)`,
  String.raw`(?:19|20)\d\d[-/](?:0[1-9]|1[0-2])(?:[-/]\d\d)?`,
  String.raw`${DAY}[-/ ]?${MONTH}[-/ ,]*\d{2,4}`,
  String.raw`${MONTH} ${DAY},? \d{4}`,
  String.raw`${MONTH}[- ]\d{4}`,
];
const OTHER_DATE = new RegExp(`^(?:(?:[a-z]{3,9}, )?(?:${OTHER_DAYS.join("|")})(?:,?[T ]${CLOCK})?|${CLOCK})$`, "i");

/** A date or time. Only one with its year first gets a value, since 01/02/2024 has two readings. */
export function parseDate(text: string): ParsedCell | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const match = YEAR_FIRST.exec(text);
  if (!match) return OTHER_DATE.test(text) ? { kind: Kind.Date, value: NaN } : undefined;
  const [year, month, day, hour, minute, second, , zoneHour, zoneMinute] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1) return undefined;
  const zone = (match[7] === "-" ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  const milliseconds = midnight.getTime() + ((hour * 60 + minute - zone) * 60 + second) * 1000;
  return { kind: Kind.Date, value: milliseconds / MILLISECONDS_A_DAY };
}
