/** A time coordinate's `units` and `calendar`: CF conventions, section 4.4. */
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { quote } from "../text.js";
import { CALENDARS, type Calendar } from "./calendars.js";
import { textOf, type Variable } from "./dataset.js";

export interface TimeUnits {
  calendar: Calendar;
  /** In the calendar's own count, on the origin's clock. */
  originMinute: number;
  unitMinutes: number;
  /** How far that clock is ahead of UTC. */
  zoneMinutes: number;
}

const UNIT_MINUTES: [RegExp, number][] = [
  [/^(d|days?)$/, MINUTES_PER_DAY],
  [/^(h|hrs?|hours?)$/, 60],
  [/^(mins?|minutes?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1 / 60],
  [/^milliseconds?$/, 1 / 6e4],
  [/^microseconds?$/, 1 / 6e7],
  [/^nanoseconds?$/, 1 / 6e10],
];
const DATE = /(\d{1,4})-(\d\d?)-(\d\d?)/.source;
const TIME = /(?:(?:t| +)([01]?\d|2[0-4])(?::([0-5]?\d)(?::([0-5]?\d(?:\.\d*)?))?)?)?/.source;
const ZONE = /(?: *(?:z|utc|gmt))?(?: *([ +-])(0?\d|1[0-4])(?::?([0-5]\d))?| *(jst))?/.source;
const SINCE = new RegExp(`^(\\w+) +since +${DATE}${TIME}${ZONE}$`);
const JST_MINUTES = 540;

export function isTime(variable: Variable): boolean {
  return / since /i.test(textOf(variable, "units")) || textOf(variable, "axis") === "T" || variable.name === "time";
}

export function timeUnitsOf(file: string, time: Variable): TimeUnits {
  const [units, calendarName] = [textOf(time, "units"), textOf(time, "calendar").toLowerCase() || "standard"];
  const calendar = CALENDARS.get(calendarName);
  if (!calendar || time.attributes.month_lengths)
    throw new InputError(
      `${file}: ${time.name} has ${calendar ? "month_lengths of its own" : `the calendar ${quote(calendarName)}`}. ` +
        `suiden reads the calendars ${[...CALENDARS.keys()].join(", ")}.`,
    );
  const [, unit = "", year, month, day, hour = 0, minute = 0, second = 0, sign, zoneH = 0, zoneMin = 0, jst] =
    SINCE.exec(units.toLowerCase()) ?? [];
  const unitMinutes = UNIT_MINUTES.find(([spelling]) => spelling.test(unit))?.[1];
  if (!unitMinutes)
    throw new InputError(
      `${file}: ${time.name} has the units ${quote(units)}. It needs days, hours, minutes or seconds since a date, as in "days since 1950-01-01".`,
    );
  const originDay = calendar.dayOf(Number(year), Number(month), Number(day));
  if (Number.isNaN(originDay))
    throw new InputError(
      `${file}: ${time.name} counts from ${year}-${month}-${day}, which is no date of the ${calendarName} calendar. Correct its units.`,
    );
  return {
    calendar,
    unitMinutes,
    originMinute: originDay * MINUTES_PER_DAY + Number(hour) * 60 + Number(minute) + Number(second) / 60,
    zoneMinutes: jst ? JST_MINUTES : (sign === "-" ? -1 : 1) * (Number(zoneH) * 60 + Number(zoneMin)),
  };
}
