/** The CSV of JMA's 過去の気象データ・ダウンロード. */
import type { Table } from "apache-arrow";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Flag } from "../../model/weather/observations.js";
import { SeriesBuilder } from "../series/builder.js";
import { MONTHLY } from "../series/table.js";
import type { ReadOptions } from "../source.js";
import { createValueReader } from "../table/compass.js";
import { createStampReader, parseStamp, type Stamp } from "../table/dates.js";
import { createNumberReader, parseShort } from "../table/numbers.js";
import type { Rows } from "../table/rows.js";
import { forEveryRow, type Sheet } from "../table/sheet.js";
import { quote } from "../text.js";
import { type Element, type Header, readHeader } from "./header.js";

/** 品質情報. */
const QUALITY: Record<string, Flag> = {
  8: "",
  5: "usable",
  4: "too_few",
  2: "doubtful",
  1: "missing",
  0: "not_observed",
};
/** The same, as signs beside a value or in its place. */
const SIGNS: Record<string, Flag> = {
  ")": "usable",
  "]": "too_few",
  "#": "doubtful",
  "×": "missing",
  "///": "missing",
};
const SIGNED_VALUE = /^(.*?) ?(\)|\]|#|×|\/\/\/)? ?$/;
/** The sun is down at all of Japan's stations in some season from the first hour to the second. */
const [DUSK_H, DAWN_H] = [17, 8];

export function readJmaDownload(rows: Rows, options: ReadOptions): Table | undefined {
  const header = readHeader(rows, options);
  if (!header) return undefined;
  const { intervalMinutes, stations, width } = header;
  const sheet: Sheet = {
    ...rows,
    headings: header.elementRow,
    forEachRow: (visit) =>
      rows.forEachFrom(header.firstDataRow, (cells, line) => {
        if (cells.length < width || (cells.length > width && cells.slice(width).some(Boolean)))
          throw new InputError(
            `${rows.name}, line ${line}: the row has ${cells.length} cells under ${width} headings. The file looks cut off or edited: download it again.`,
          );
        visit(cells, line);
      }),
  };
  const readStamp = stampReader(sheet, header, options);
  const readNumber = createNumberReader(
    sheet,
    stations.flatMap(({ elements }) => elements.map(({ value }) => value)),
    options,
  );
  const readValue = createValueReader(sheet, readNumber);
  const downloaded = parseStamp(/時刻:(.+\d:\d\d)(?::\d\d)$/.exec(rows.head[0][0] ?? "")?.[1] ?? "")?.minute;
  const series = new SeriesBuilder(rows.name, options, { intervalMinutes, downloaded });
  const breaks: string[] = [];

  function readElement(element: Element, cells: string[], stamp: Stamp, line: number): [number, Flag] {
    const text = cells[element.value];
    const plain = parseShort(text);
    if ((element.quality === undefined || cells[element.quality] === "8") && plain > -99) return [plain, ""];
    const [, number, sign] = SIGNED_VALUE.exec(text) ?? [];
    const code = element.quality === undefined ? "8" : cells[element.quality] || (text === "" ? "1" : "");
    if (!Object.hasOwn(QUALITY, code))
      throw new InputError(
        `${rows.name}, line ${line}: ${quote(code)} is no 品質情報 of JMA's. The file looks edited: download it again.`,
      );
    const flag = QUALITY[code] || (sign ? SIGNS[sign] : "");
    if (number === "--" || (number === "" && element.absent !== undefined && cells[element.absent] === "1"))
      return [element.measure.variable === "wind_direction_deg" ? Number.NaN : 0, flag];
    if (number === "" && flag === "" && element.needsSun && intervalMinutes === 60) {
      const hour = (((stamp.minute / 60) % 24) + 24) % 24;
      if (hour >= DUSK_H || hour <= DAWN_H) return [0, flag];
    }
    cells[element.value] = number ?? text;
    return [readValue(element.measure, cells, element.value, line), flag];
  }

  for (const { id, name, prefecture } of stations) Object.assign(series.hintsOf(id), { name, prefecture });
  forEveryRow(sheet, (cells, line) => {
    const stamp = readStamp(cells, line);
    for (const { id, elements } of stations) {
      series.beginRow(id, stamp, line);
      for (const element of elements) {
        const [value, flag] = readElement(element, cells as string[], stamp, line);
        const number = element.homogeneity === undefined ? "" : cells[element.homogeneity];
        const counts = !Number.isNaN(value) && number !== "";
        const broken = counts && (element.lastHomogeneity ?? number) !== number;
        if (counts) element.lastHomogeneity = number;
        if (broken) breaks.push(`${element.measure.variable} of ${quote(id)} on line ${line}`);
        series.add(element.measure, value, flag || (broken ? "break" : ""));
      }
    }
  });
  if (breaks.length > 0)
    options.warn?.(
      `${rows.name}: JMA marks a change of site or instrument in ${breaks.slice(0, 5).join(", ")}${breaks.length > 5 ? " and more" : ""}. The values are used as given.`,
    );
  return series.finish();
}

function stampReader(
  sheet: Sheet,
  { dateParts, intervalMinutes }: Header,
  options: ReadOptions,
): (cells: readonly string[], line: number) => Stamp {
  const textOf = (cells: readonly string[]): string => {
    if (dateParts.length === 1 && intervalMinutes !== MONTHLY) return cells[dateParts[0]];
    const [first, month, day = "1", hour] = dateParts.map((column) => cells[column]);
    if (dateParts.length > 2 || (dateParts.length === 2 && intervalMinutes === MONTHLY))
      return `${first}/${month}/${day}${hour ? ` ${hour.replace(/^\d+$/, "$&:00")}` : ""}`;
    if (dateParts.length === 2) return `${first} ${month.replace(/^\d+$/, "$&:00")}`;
    return monthAsDay(first);
  };
  const read = createStampReader(sheet, textOf, options);
  return (cells, line) => {
    const stamp = read(cells, line);
    if (stamp.minute % (intervalMinutes || MINUTES_PER_DAY) === 0 && !(stamp.endsDay && intervalMinutes !== 60))
      return stamp;
    throw new InputError(
      `${sheet.name}, line ${line}: ${quote(textOf(cells))} does not fit the file's interval. Download it again.`,
    );
  };
}

/** Excel turns 2011/1 into Jan-11. JMA's records begin long before 1930, which such a file cannot tell. */
function monthAsDay(text: string): string {
  const named = /^([a-z]{3})-(\d\d)$/i.exec(text);
  if (named) return `1 ${named[1]} ${(+named[2] < 30 ? 2000 : 1900) + +named[2]}`;
  return text.replace(/^(\d{4})[/年-](\d\d?)月?$/, "$1/$2/1");
}
