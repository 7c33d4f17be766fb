/** Whose values, and which, each column of a series holds. */
import { InputError } from "../../model/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { columnOf } from "./headings.js";
import type { Sheet } from "./sheet.js";
import { squeeze } from "./squeeze.js";
import { isUnit, type Measure, measureIn, measureOf, namesQuantity } from "./units.js";

export interface ValueColumn {
  index: number;
  /** Unless a column names it on each row. */
  station?: string;
  measure?: Measure;
}

const NOTES = /^(notes?|remarks?|comments?|flag|weekday|no|備考|メモ|曜日)$/;
const SETTING = "under tables.files in the study";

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
  if (variablePerRow) return named.map((index) => ({ index, station: headings[index] }));
  let common: Measure | undefined;
  return named.map((index) => {
    const paired = splitHeading(headings[index]);
    if (paired) return { index, ...paired };
    if (columnOf(headings[index]) === "value")
      return { index, station: onlyStation(sheet, options), measure: sheetMeasure(sheet, options) };
    const [, station, unit] = /^(.+?) ?[([]([^()[\]]+)[)\]]$/.exec(headings[index]) ?? [];
    common ??= sheetMeasure(sheet, options, unit);
    if (!unit || !isUnit(unit)) return { index, station: headings[index], measure: common };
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
  const cuts = heading.length > 100 ? [] : [...heading.matchAll(/[ _:.\-/]+/g)];
  const pairs = cuts.flatMap(({ index, 0: gap }) => {
    const [before, after] = [heading.slice(0, index), heading.slice(index + gap.length)];
    return [
      [before, after],
      [after, before],
    ];
  });
  const [found] = pairs
    .filter(([station, rest]) => station !== "" && squeeze(rest).length > 1 && measureOf(rest))
    .sort((a, b) => b[1].length - a[1].length);
  return found && { station: found[0], measure: measureOf(found[1]) as Measure };
}

function stemOf({ name }: Sheet): string {
  return (name.split(/[/\\]/).at(-1) ?? name).replace(/(\.[a-z\d]{1,4})*(, sheet .*)?$/i, "");
}

/** From the study, a title such as "Station: Takada", the worksheet's name, or else the file's. */
function onlyStation(sheet: Sheet, options: ReadOptions): string {
  if (options.station) return options.station;
  for (const cells of sheet.above ?? []) {
    const [label = "", value] = cells
      .join(":")
      .split(/[:=]/)
      .map((part) => part.trim())
      .filter(Boolean);
    if (value && ["id", "name"].includes(columnOf(label) ?? "")) return value;
  }
  const [station, source] =
    sheet.sheetName && !/^(sheet|シート)\d*$/i.test(sheet.sheetName)
      ? [sheet.sheetName, "worksheet"]
      : [stemOf(sheet), "file"];
  options.warn?.(
    `${sheet.name}: no column names the station, so it is called ${quote(station)} after its ${source}. Set station ${SETTING} (--station) to change that.`,
  );
  return station;
}

/** The longest run of a text's words that names a variable, if all such runs agree on it. */
function measureInText(text: string): Measure | undefined {
  const words = text
    .slice(0, 200)
    .split(/[\s_,;:・]+|(?=[([])|(?<=[)\]])|(?<!m)-/)
    .filter(Boolean)
    .slice(0, 30);
  const runs = words.flatMap((_, from) =>
    [5, 4, 3, 2, 1].map((length) => ({ from, words: words.slice(from, from + length) })),
  );
  const found = runs.flatMap((run) => {
    const measure = squeeze(run.words.join("")).length > 1 && measureOf(run.words.join(" "));
    // A unit that we do not know must not be passed over.
    const unitFollows =
      /^[([]/.test(words[run.from + run.words.length] ?? "") && !/\d{4}/.test(words[run.from + run.words.length]);
    return measure && !unitFollows ? [{ measure, length: run.words.length }] : [];
  });
  const longest = found.filter(({ length }) => length === Math.max(...found.map((run) => run.length)));
  return new Set(longest.map(({ measure }) => measure.variable)).size === 1 ? longest[0].measure : undefined;
}

/** The one variable of a sheet with a column for each station. */
export function sheetMeasure(sheet: Sheet, options: ReadOptions, unit = ""): Measure {
  const stated = options.variable && measureOf(options.variable);
  if (options.variable && !stated)
    throw new InputError(
      `${quote(options.variable)} is no variable. Use a name such as precipitation_mm, or "rain (cm)".`,
    );
  const titles = (sheet.above ?? []).map((cells) => [...new Set(cells)].join(" "));
  const titled =
    stated ||
    [titles.join(" "), sheet.sheetName ?? ""].map(measureInText).find(Boolean) ||
    measureOf(`flow ${unit || "?x"}`);
  if (titled) return titled;
  const named = measureInText(stemOf(sheet).replace(/\d{4,}/g, " ")) ?? measureOf(options.defaultVariable ?? "");
  if (named && !options.defaultVariable)
    options.warn?.(
      `${sheet.name}: no heading names the variable, so it is taken to be ${named.variable}, after the file's name.`,
    );
  if (named) return named;
  throw new InputError(
    `${sheet.name}: nothing says which variable the columns ${sheet.headings.slice(1, 4).map(quote).join(", ")} hold. ` +
      `Name it in a title row, such as precipitation_mm, or set variable ${SETTING} (--variable).`,
  );
}
