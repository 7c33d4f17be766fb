import { InputError } from "../../model/core/errors.js";
import { dateToMinute, formatDateTime, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import type { Sheet } from "./sheet.js";

const YEAR_FIRST = /^(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)|(\d\d)(\d\d))(?:日|(?!\d))/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?!\d)/;
const DAY_THEN_NAME = /^(?<day>\d\d?)[- ](?<month>[a-z]{3,9})\.?[- ](?<year>\d{4})(?!\d)/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})(?!\d)/i;
const TIME_OF_DAY = /^[T ]? ?(\d\d?)(?::(\d\d)(?::00(?:\.0+)?)?|時(?:(\d\d?)分)?) ?([ap]m)?$/i;
const WEEKDAY = /^ ?\([月火水木金土日]\)/;
const ERA_DATE =
  /^(明治?|大正?|昭和?|平成?|令和?|[MTSHR])\.? ?(\d\d?|元)[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)(?:日|(?!\d))/i;
/** Each era's first year, and how far its years were counted: forms were still dated Heisei after it ended. */
const ERAS: Record<string, [first: number, years: number]> = Object.fromEntries(
  (
    [
      ["明M", 1868, 45],
      ["大T", 1912, 15],
      ["昭S", 1926, 64],
      ["平H", 1989, 32],
      ["令R", 2019, 99],
    ] as const
  ).flatMap(([letters, first, years]) => [...letters].map((letter) => [letter, [first, years]])),
);
const TIME_ZONE = /\d ?(Z|UTC|GMT|[+-]\d\d:?\d\d)$/i;
const MONTHS = "january february march april may june july august september october november december".split(" ");

export interface Stamp {
  minute: number;
  hasTimeOfDay: boolean;
  /** Written as 24:00, which ends the date that it names. */
  endsDay?: boolean;
}

type DateOrder = "dmy" | "mdy";

/** A text's leading date as its first minute, and the date's length. */
function parseDay(text: string, orderOf: () => DateOrder): [minute: number, length: number] {
  const first = YEAR_FIRST.exec(text);
  if (first) return [dateToMinute(+first[1], +(first[2] ?? first[4]), +(first[3] ?? first[5])), first[0].length];
  const era = ERA_DATE.exec(text);
  if (era) {
    const [firstYear, years] = ERAS[era[1][0].toUpperCase()];
    const year = era[2] === "元" ? 1 : +era[2];
    return [
      year >= 1 && year <= years ? dateToMinute(firstYear + year - 1, +era[3], +era[4]) : Number.NaN,
      era[0].length,
    ];
  }
  const last = YEAR_LAST.exec(text);
  if (last) {
    const [day, month] = orderOf() === "dmy" ? [last[1], last[2]] : [last[2], last[1]];
    return [dateToMinute(+last[3], +month, +day), last[0].length];
  }
  const named = DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text);
  if (!named?.groups) return [Number.NaN, 0];
  const { year, month, day } = named.groups;
  return [
    dateToMinute(+year, MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1, +day),
    named[0].length,
  ];
}

export function looksLikeDate(text: string): boolean {
  return [YEAR_FIRST, ERA_DATE, YEAR_LAST, DAY_THEN_NAME, NAME_THEN_DAY].some((form) => form.test(text));
}

function stampOn(midnight: number, rest: string): Stamp | undefined {
  const time = rest.includes("(") ? rest.replace(WEEKDAY, "") : rest;
  const minute = midnight + (time === "" ? 0 : minuteOfDay(time));
  return Number.isNaN(minute)
    ? undefined
    : { minute, hasTimeOfDay: time !== "", endsDay: minute === midnight + MINUTES_PER_DAY };
}

/** For a text whose year comes first. */
export function parseStamp(text: string): Stamp | undefined {
  const [midnight, length] = parseDay(text, () => "mdy");
  return stampOn(midnight, text.slice(length));
}

/** A reader for the dates and times that `textOf` finds in the sheet's rows. */
export function createStampReader(
  sheet: Sheet,
  textOf: (cells: readonly string[]) => string,
  options: ReadOptions,
): (cells: readonly string[], line: number) => Stamp {
  let order = options.dateOrder;
  const orderOf = (): DateOrder => {
    order ??= findDateOrder(sheet, textOf);
    return order;
  };
  // The rows of one day follow each other, and share its date.
  let [date, midnight] = ["\n", Number.NaN];
  const times = new Map<string, Stamp>();
  return (cells, line) => {
    const text = sheet.dayZero === undefined ? textOf(cells) : withDayNumber(textOf(cells), sheet.dayZero);
    const after = text[date.length];
    if (!text.startsWith(date) || (after !== undefined && after !== " " && after !== "T")) {
      const [minute, length] = parseDay(text, orderOf);
      [date, midnight] = [text.slice(0, length) || "\n", minute];
    }
    const rest = text.slice(date.length);
    const time = times.get(rest) ?? stampOn(0, rest);
    if (time && !Number.isNaN(midnight)) {
      if (times.size <= MINUTES_PER_DAY && !times.has(rest)) times.set(rest, time);
      return { minute: midnight + time.minute, hasTimeOfDay: time.hasTimeOfDay, endsDay: time.endsDay };
    }
    const cause =
      !Number.isNaN(midnight) && TIME_ZONE.test(text)
        ? "names a time zone. Give the basin's local time, without a zone"
        : /^\d{5}(\.\d+)?$/.test(text)
          ? "looks like a spreadsheet's day number. Format the column as dates, and save it again"
          : /^\d\d?[-/.]\d\d?[-/.]\d\d?(?!\d)/.test(text)
            ? "has a year of two digits, which could be any of its three numbers or an era's. Write the year in full"
            : "is not a date that exists. Write YYYY-MM-DD, or YYYY-MM-DDTHH:MM for the end of a shorter interval";
    throw new InputError(`${sheet.name}, line ${line}: ${quote(text)} ${cause}.`);
  };
}

/** A workbook's date in a format that its library does not know, such as an era's, arrives as a day number. */
function withDayNumber(text: string, dayZero: number): string {
  return text.replace(/^\d{5}(\.\d+)?(?= |$)/, (days) =>
    formatDateTime(dayZero + Math.round(+days * MINUTES_PER_DAY)).replace("T00:00", ""),
  );
}

function minuteOfDay(text: string): number {
  const match = TIME_OF_DAY.exec(text);
  const minutes = +(match?.[2] ?? match?.[3] ?? 0);
  if (!match || minutes > 59 || (match[4] && +match[1] > 12)) return Number.NaN;
  const hour = match[4] ? (+match[1] % 12) + (match[4].toLowerCase() === "pm" ? 12 : 0) : +match[1];
  return hour * 60 + minutes <= MINUTES_PER_DAY ? hour * 60 + minutes : Number.NaN;
}

/** A number above 12 must be the day. */
function findDateOrder(sheet: Sheet, textOf: (cells: readonly string[]) => string): DateOrder {
  let order: DateOrder | undefined;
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
