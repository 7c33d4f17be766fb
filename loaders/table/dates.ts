import { InputError } from "../../model/errors.js";
import { dateToMinute, MINUTES_PER_DAY } from "../../model/time.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import type { Sheet } from "./sheet.js";

const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?|(\d\d)(\d\d))(?!\d)/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?!\d)/;
const DAY_THEN_NAME = /^(?<day>\d\d?)[- ](?<month>[a-z]{3,9})\.?[- ](?<year>\d{4})(?!\d)/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})(?!\d)/i;
const TIME_OF_DAY = /^[T ] ?(\d\d?):(\d\d)(?::00(?:\.0+)?)? ?([ap]m)?$/i;
const TIME_ZONE = /\d ?(Z|UTC|GMT|[+-]\d\d:?\d\d)$/i;
const MONTHS = "january february march april may june july august september october november december".split(" ");

export interface Stamp {
  minute: number;
  hasTimeOfDay: boolean;
  /** Written as 24:00, which ends the date that it names. */
  endsDay?: boolean;
}

/** A reader for the dates and times that `textOf` finds in the sheet's rows. */
export function createStampReader(
  sheet: Sheet,
  textOf: (cells: readonly string[]) => string,
  options: ReadOptions,
): (cells: readonly string[], line: number) => Stamp {
  let order = options.dateOrder;
  const parseDay = (text: string): [minute: number, length: number] => {
    const first = YEAR_FIRST.exec(text);
    if (first) return [dateToMinute(+first[1], +(first[2] ?? first[4]), +(first[3] ?? first[5])), first[0].length];
    const last = YEAR_LAST.exec(text);
    if (last) {
      order ??= findDateOrder(sheet, textOf);
      const [day, month] = order === "dmy" ? [last[1], last[2]] : [last[2], last[1]];
      return [dateToMinute(+last[3], +month, +day), last[0].length];
    }
    const named = DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text);
    if (!named?.groups) return [Number.NaN, 0];
    const { year, month, day } = named.groups;
    return [
      dateToMinute(+year, MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1, +day),
      named[0].length,
    ];
  };

  return (cells, line) => {
    const text = textOf(cells);
    const [midnight, length] = parseDay(text);
    const hasTimeOfDay = length < text.length;
    const minute = midnight + (hasTimeOfDay ? minuteOfDay(text.slice(length)) : 0);
    if (!Number.isNaN(minute)) return { minute, hasTimeOfDay, endsDay: minute === midnight + MINUTES_PER_DAY };
    const cause =
      !Number.isNaN(midnight) && TIME_ZONE.test(text)
        ? "names a time zone. Give the basin's local time, without a zone"
        : "is not a date that exists. Write YYYY-MM-DD, or YYYY-MM-DDTHH:MM for the end of a shorter interval";
    throw new InputError(`${sheet.name}, line ${line}: ${quote(text)} ${cause}.`);
  };
}

function minuteOfDay(text: string): number {
  const match = TIME_OF_DAY.exec(text);
  if (!match || +match[2] > 59 || (match[3] && +match[1] > 12)) return Number.NaN;
  const hour = match[3] ? (+match[1] % 12) + (match[3].toLowerCase() === "pm" ? 12 : 0) : +match[1];
  const minute = hour * 60 + +match[2];
  return minute <= MINUTES_PER_DAY ? minute : Number.NaN;
}

/** A number above 12 must be the day. */
function findDateOrder(sheet: Sheet, textOf: (cells: readonly string[]) => string): "dmy" | "mdy" {
  let order: "dmy" | "mdy" | undefined;
  let example: string | undefined;
  sheet.forEachRow((cells, line) => {
    const match = order ? null : YEAR_LAST.exec(textOf(cells));
    if (!match) return;
    if (+match[1] !== +match[2]) example ??= `line ${line}: ${quote(match[0])}`;
    if (+match[1] > 12) order = "dmy";
    else if (+match[2] > 12) order = "mdy";
  });
  if (order || !example) return order ?? "dmy";
  throw new InputError(
    `${sheet.name}, ${example} could have the day or the month first. Set tables.date_order (--date-order) to dmy or mdy.`,
  );
}
