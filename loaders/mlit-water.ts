/** The `.dat` tables of MLIT's 水文水質データベース: flow, stage or rain, each value followed by its flag. */
import type { Table } from "apache-arrow";
import { InputError } from "../model/core/errors.js";
import { dateToMinute, MINUTES_PER_DAY } from "../model/core/time.js";
import type { Flag } from "../model/weather/observations.js";
import { SeriesBuilder } from "./series/builder.js";
import type { ReadOptions } from "./source.js";
import { createStampReader } from "./table/dates.js";
import { createNumberReader } from "./table/numbers.js";
import type { Rows } from "./table/rows.js";
import { forEveryRow, type Sheet } from "./table/sheet.js";
import { type Measure, measureOf } from "./table/units.js";
import { quote } from "./text.js";

const FLAGS: Record<string, Flag> = { "": "", "*": "provisional", $: "missing", "#": "closed", "-": "not_observed" };
/** The files do not state the unit of storage that the site shows. */
const DAM_COLUMNS = ["貯水量(千m3)", "流入量", "放流量"];

export function readMlitTable(rows: Rows, options: ReadOptions): Table | undefined {
  const { name, head } = rows;
  const field = (label: string): string | undefined => head.find((cells) => cells[0] === label)?.[1];
  const title = head.slice(0, 10).find(([first]) => /^[^,;|\t]*(表|検索結果)$/.test(first ?? ""))?.[0];
  const [code, station] = [field("観測所記号"), field("観測所名")];
  if (!title || code === undefined || station === undefined || field("水系名") === undefined) return undefined;
  const measure = measureOf(/流量|水位|雨量/.exec(title)?.[0] ?? "");
  const ofDam = title.includes("ダム諸量") && head.find(([first]) => first === "#年月日");
  const listed = ofDam
    ? DAM_COLUMNS.flatMap((heading) =>
        ofDam.includes(heading.slice(0, 3))
          ? [{ column: ofDam.indexOf(heading.slice(0, 3)), measure: measureOf(heading) as Measure }]
          : [],
      )
    : measure
      ? [{ column: 2, measure }]
      : [];
  if (listed.length === 0 || /地下水|位況|流況|月(流量|水位|雨量)|経年/.test(title))
    throw new InputError(
      `${name} is ${quote(title)}, which suiden does not read. Download daily or hourly flow, stage or rain, or a dam's 諸量.`,
    );

  // A spreadsheet rounds the code's 15 digits, and then only the name identifies the station.
  const id = /^\d+$/.test(code) ? code : station;
  const first = head.findIndex((cells) => cells[0] === "観測所記号") + 1;
  const columns = head.slice(first).find((cells) => cells[0] === "" && /^1[日時]$/.test(cells[1] ?? ""));
  const layout = columns?.[1] === "1日" ? "days" : columns ? "hours" : "list";
  const sheet: Sheet = {
    ...rows,
    headings: columns ?? [],
    forEachRow: (visit) =>
      rows.forEachFrom(first, (cells, line) => cells[0] !== "" && !cells[0].startsWith("#") && visit(cells, line)),
  };
  const readNumber = createNumberReader(
    sheet,
    Array.from({ length: 62 }, (_, i) => i + 1),
    options,
  );
  const readStamp = createStampReader(
    sheet,
    (cells) => (layout === "list" ? `${cells[0]} ${cells[1]}` : cells[0]),
    options,
  );
  const series = new SeriesBuilder(name, options, {
    intervalMinutes: { days: MINUTES_PER_DAY, hours: 60, list: undefined }[layout],
  });
  series.hintsOf(id).name = station;

  const addValue = (cells: readonly string[], column: number, line: number, measure = listed[0].measure): void => {
    const sign = cells[column + 1];
    if (sign === undefined)
      throw new InputError(`${name}, line ${line}: the row ends early. The file looks cut off: download it again.`);
    if (!Object.hasOwn(FLAGS, sign))
      throw new InputError(
        `${name}, line ${line}: ${quote(sign)} is no flag of this format. The file looks edited: download it again.`,
      );
    const blank = sign !== "" && sign !== "*";
    series.add(measure, blank ? Number.NaN : readNumber(cells, column, line), FLAGS[sign]);
  };
  const addRun = (cells: readonly string[], line: number, count: number, start: number, step: number): void => {
    for (let i = 0; i < count; i++) {
      series.beginRow(id, { minute: start + i * step, hasTimeOfDay: step < MINUTES_PER_DAY }, line);
      addValue(cells, 1 + 2 * i, line);
    }
  };
  let year = Number.NaN;
  forEveryRow(sheet, (cells, line) => {
    if (layout === "hours") return addRun(cells, line, 24, readStamp(cells, line).minute + 60, 60);
    if (layout === "list") {
      series.beginRow(id, readStamp(cells, line), line);
      for (const { column, measure } of listed) addValue(cells, column, line, measure);
      return;
    }
    const [, number, unit] = /^(\d+)([年月])$/.exec(cells[0]) ?? [];
    if (unit === "年") year = Number(number);
    if (unit === "年") return;
    const start = dateToMinute(year, Number(number), 1);
    if (Number.isNaN(start))
      throw new InputError(
        `${name}, line ${line}: ${quote(cells[0])} is no month under a year such as 2004年. Download the file again.`,
      );
    // What follows the month's last day is its mean or sum.
    addRun(cells, line, new Date(Date.UTC(year, Number(number), 0)).getUTCDate(), start, MINUTES_PER_DAY);
  });
  return series.finish();
}
