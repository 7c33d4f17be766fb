/** What the rows above a table's headings, and its names, say of its station, variable and unit. */
import { InputError } from "../../model/core/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { columnOf } from "./headings.js";
import type { Sheet } from "./sheet.js";
import { squeeze } from "./squeeze.js";
import { type Measure, measureIn, measureOf } from "./units.js";

const SETTING = "under tables.files in the study";
const UNIT_LABEL = /[([]?(?:単位|\bunits?\b) ?[:=]? ?[([]?([^\s,;()[\]]+(?: (?:mm|m3\S*|deg ?[cf])\b)?)[)\]]*/i;
/** Beside a variable's name, these make it another quantity. */
const QUALIFIER =
  /^(max|min|maximum|minimum|peak|dew|soil|water|sea|wet|cumulative|accumulated|anomaly|最[高低大小]|累加|積算)$/i;
/** A title with one of these speaks of a quantity, and must not be passed over if it is not understood. */
const MEASURING = /水位|雨|降水|流量|温|雪|stage|level|depth|rain|flow|discharge|temp|\b(mm|cm|cfs|m3)|\/s\b/i;

function titleOf({ above = [] }: Pick<Sheet, "above">): string {
  return above
    .map((cells) => [...new Set(cells)].filter(Boolean).join(" "))
    .join(" ")
    .slice(0, 400);
}

/** The unit of a note such as "単位:0.1mm". */
export function statedUnit(sheet: Pick<Sheet, "above">): string | undefined {
  return UNIT_LABEL.exec(titleOf(sheet))?.[1];
}

function stemOf({ name }: Sheet): string {
  return (name.split(/[/\\]/).at(-1) ?? name).replace(/(\.[a-z\d]{1,4})*(, sheet .*)?$/i, "");
}

/** From the study, a title such as "Station: Takada", the worksheet's name, or else the file's. */
export function onlyStation(sheet: Sheet, options: ReadOptions): string {
  if (options.station) return options.station;
  for (const cells of sheet.above ?? []) {
    const parts = cells
      .join(":")
      .split(/[:=]| {2,}| (?=単位)/)
      .map((part) => part.trim())
      .filter(Boolean);
    const label = parts.findIndex((part) => ["id", "name"].includes(columnOf(part) ?? ""));
    if (label >= 0 && parts[label + 1]) return parts[label + 1];
  }
  const named = sheet.sheetName && !/^(sheet|シート)\d*$/i.test(sheet.sheetName) ? sheet.sheetName : undefined;
  const station = named ?? stemOf(sheet);
  options.warn?.(
    `${sheet.name}: no column names the station, so it is called ${quote(station)} after its ${named ? "worksheet" : "file"}. Set station ${SETTING} (--station) to change that.`,
  );
  return station;
}

/** The longest run of a text's words that names a variable, if all such runs agree on it. */
function measureInText(text: string): Measure | undefined {
  const words = text
    .replace(UNIT_LABEL, " ")
    .replace(/(一覧|年|月)?表|データ|記録/g, "")
    .split(/[\s_,;:・]+|(?=[([])|(?<=[)\]])|(?<!m)-/)
    .filter(Boolean)
    .slice(0, 30);
  const found = words.flatMap((_, from) =>
    [5, 4, 3, 2, 1].flatMap((length) => {
      const run = words.slice(from, from + length);
      const measure = run.length === length && squeeze(run.join("")).length > 1 && measureOf(run.join(" "));
      const others = [...words.slice(0, from), ...words.slice(from + length)];
      // A unit or a qualifier that is left over must not be passed over.
      const leftOver = others.some((word) => QUALIFIER.test(word) || (/^[([]/.test(word) && MEASURING.test(word)));
      const unitFollows = /^[([]\D*(\d\D*){0,3}$/.test(words[from + length] ?? "");
      return measure && !leftOver && !unitFollows ? [{ measure, length }] : [];
    }),
  );
  const longest = found.filter(({ length }) => length === Math.max(...found.map((run) => run.length)));
  return new Set(longest.map(({ measure }) => measure.variable)).size === 1 ? longest[0].measure : undefined;
}

/** The one variable of a sheet with a column for each station. `isFlow` says that its headings have a unit of flow. */
export function sheetMeasure(sheet: Sheet, options: ReadOptions, isFlow = false): Measure {
  const stated = measureOf(options.variable ?? "");
  if (options.variable && !stated)
    throw new InputError(
      `${quote(options.variable)} is no variable. Use a name such as precipitation_mm, or "rain (cm)".`,
    );
  if (stated) return stated;
  const [title, unit] = [titleOf(sheet), statedUnit(sheet)];
  let measure =
    measureInText(title) ?? (unit ? measureInText(`${title.replace(UNIT_LABEL, " ")} (${unit})`) : undefined);
  if (!measure && !MEASURING.test(title.replace(UNIT_LABEL, " "))) {
    const fromFile = measureInText(stemOf(sheet).replace(/\d{4,}/g, " "));
    const fromSheet = measureInText(sheet.sheetName ?? "") ?? (isFlow ? measureOf("flow") : undefined);
    if (fromFile && !fromSheet && fromFile.variable !== options.defaultVariable)
      options.warn?.(
        `${sheet.name}: no heading names the variable, so it is taken to be ${fromFile.variable}, after the file's name.`,
      );
    measure = fromSheet ?? fromFile ?? measureOf(options.defaultVariable ?? "");
  }
  measure = measure && unit ? measureIn(measure, unit) : measure;
  if (measure) return measure;
  const fault =
    MEASURING.test(title) || unit
      ? `the title ${quote(title)} gives no variable and unit that suiden knows for`
      : "nothing says which variable is in";
  throw new InputError(
    `${sheet.name}: ${fault} the columns ${sheet.headings.slice(1, 4).map(quote).join(", ")}. ` +
      `Name it in a title row, such as precipitation_mm, or set variable ${SETTING} (--variable).`,
  );
}
