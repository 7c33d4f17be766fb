/** Whose values, and which, each column of a series holds. */
import { InputError } from "../../model/core/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { columnOf } from "./headings.js";
import type { Sheet } from "./sheet.js";
import { squeeze } from "./squeeze.js";
import { onlyStation, sheetMeasure } from "./titles.js";
import { isUnit, type Measure, measureIn, measureOf, namesQuantity } from "./units.js";

export interface ValueColumn {
  index: number;
  /** Unless a column names it on each row. */
  station?: string;
  measure?: Measure;
}

const NOTES = /^(notes?|remarks?|comments?|flag|weekday|no|total|sum|mean|average|備考|メモ|曜日|合計|計|平均)$/;

/** The columns of values in a sheet whose rows do not name their station. `free` are those that say neither when nor what. */
export function columnsByStation(
  sheet: Sheet,
  free: readonly number[],
  variablePerRow: boolean,
  options: ReadOptions,
): ValueColumn[] {
  const { headings } = sheet;
  const measured = free.flatMap((index) => {
    const measure = measureOf(headings[index]);
    return measure ? [{ index, measure }] : [];
  });
  if (measured.length > 0) {
    const stations = stationsAbove(sheet, measured);
    const station = stations ? undefined : onlyStation(sheet, options);
    warnIgnored(
      sheet,
      free.filter((index) => !measureOf(headings[index])),
      options,
    );
    return measured.map((column, i) => ({ ...column, station: stations?.[i] ?? station }));
  }
  const named = free.filter((index) => headings[index] !== "" && !NOTES.test(squeeze(headings[index])));
  const unitless = named.find((index) => namesQuantity(headings[index]) && !splitHeading(headings[index]));
  if (unitless !== undefined) throw unknownUnit(sheet, headings[unitless]);
  if (named.length === 0)
    throw new InputError(`${sheet.name}: no column holds values. Head one with a variable, such as precipitation_mm.`);
  const twice = named.find((index) => headings.indexOf(headings[index]) !== index);
  if (twice !== undefined)
    throw new InputError(`${sheet.name}: two columns are headed ${quote(headings[twice])}. Give each its own station.`);
  if (variablePerRow) return named.map((index) => ({ index, station: headings[index] }));
  const allFlows = named.every((index) => measureOf(`flow ${/[([](.+)[)\]]$/.exec(headings[index])?.[1] ?? "none"}`));
  let common: Measure | undefined;
  return named.map((index) => {
    const paired = splitHeading(headings[index]);
    if (paired) return { index, ...paired };
    if (columnOf(headings[index]) === "value")
      return { index, station: onlyStation(sheet, options), measure: sheetMeasure(sheet, options) };
    const [, station, unit] = /^(.+?) ?[([]([^()[\]]+)[)\]]$/.exec(headings[index]) ?? [];
    common ??= sheetMeasure(sheet, options, allFlows);
    // What is in brackets may be a prefecture, but not if it looks like a unit.
    if (!unit || !(isUnit(unit) || /\/|m3/.test(unit))) return { index, station: headings[index], measure: common };
    const measure = measureIn(common, unit);
    if (!measure) throw unknownUnit(sheet, headings[index]);
    return { index, station, measure };
  });
}

export function unknownUnit({ name }: Sheet, heading: string): InputError {
  return new InputError(
    `${name}: the heading ${quote(heading)} has no unit that suiden knows for it. Add one, as in "Snow depth (cm)".`,
  );
}

function warnIgnored({ name, headings }: Sheet, columns: readonly number[], { warn }: ReadOptions): void {
  const ignored = columns
    .map((index) => headings[index])
    .filter(Boolean)
    .map(quote);
  if (ignored.length > 0)
    warn?.(`${name}: ignored the unknown column${ignored.length > 1 ? "s" : ""} ${ignored.join(", ")}.`);
}

/** Where variables repeat, the row above names their stations. A merged cell names all to its right. */
function stationsAbove(sheet: Sheet, columns: readonly Required<Omit<ValueColumn, "station">>[]): string[] | undefined {
  const row = sheet.above?.at(-1) ?? [];
  const stations = columns.map(({ index }) => row.slice(columns[0].index, index + 1).findLast(Boolean) ?? "");
  const distinct = (keys: string[]): boolean => new Set(keys).size === keys.length;
  const variables = columns.map(({ measure }) => measure.variable);
  const labelled = ["id", "name"].includes(columnOf(row[0] ?? "") ?? "") && new Set(stations).size > 1;
  if (distinct(variables) && !labelled) return undefined;
  if (stations.every(Boolean) && distinct(variables.map((variable, i) => `${variable} ${stations[i]}`)))
    return stations;
  const twice = variables.find((variable, i) => variables.indexOf(variable) !== i);
  throw new InputError(
    `${sheet.name}: several columns give ${twice}. Name each one's station in the row above, or remove one.`,
  );
}

/** A heading such as "takada_precipitation_mm", or "降水量(mm) 高田". The longest variable wins. */
function splitHeading(heading: string): { station: string; measure: Measure } | undefined {
  // Japanese has no spaces, so any place between two of its letters will do.
  const cuts = heading.length > 100 ? [] : [...heading.matchAll(/[ _:.\-/]+|(?<=[^\0-\x7f])(?=[^\0-\x7f])/g)];
  const pairs = cuts.flatMap(({ index, 0: gap }) => {
    const [before, after] = [heading.slice(0, index), heading.slice(index + gap.length)];
    return [
      [before, after],
      [after, before],
    ];
  });
  const [found] = pairs
    .filter(
      ([station, rest]) =>
        station !== "" &&
        !/(最[高低大小]|累加|積算|max|min|soil|dew.*)$/i.test(station) &&
        squeeze(rest).length > 1 &&
        measureOf(rest),
    )
    .sort((a, b) => b[1].length - a[1].length);
  return found && { station: found[0], measure: measureOf(found[1]) as Measure };
}
