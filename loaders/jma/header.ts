import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { MONTHLY } from "../series/table.js";
import type { ReadOptions } from "../source.js";
import { parseStamp } from "../table/dates.js";
import type { Rows } from "../table/rows.js";
import { type Measure, measureOf } from "../table/units.js";
import { quote } from "../text.js";

/** The columns of one variable at one station. */
export interface Element {
  measure: Measure;
  value: number;
  quality?: number;
  /** 現象なし情報. */
  absent?: number;
  homogeneity?: number;
  /** The 均質番号 of its latest value. */
  lastHomogeneity?: string;
  /** JMA leaves it blank at night. */
  needsSun: boolean;
}

export interface Header {
  elementRow: readonly string[];
  firstDataRow: number;
  width: number;
  dateParts: number[];
  intervalMinutes: number;
  stations: { id: string; name: string; prefecture?: string; elements: Element[] }[];
}

const FLAG_COLUMNS = { 品質情報: "quality", 現象なし情報: "absent", 均質番号: "homogeneity" } as const;
const INTERVALS: Record<string, number> = { 年月日時: 60, 年月日: MINUTES_PER_DAY, 年月: MONTHLY };
/** In a monthly file these replace the month's extremes, and the radiation is a day's. */
const MONTHLY_NAMES: Record<string, string> = {
  日最高気温の平均: "tmax",
  日最低気温の平均: "tmin",
  "平均全天日射量(MJ/m2)": "solar MJ/m2/d",
};

/**
 * From the top: when it was downloaded, optionally the prefectures, the stations, the elements, and optionally
 * sub-elements such as 風向 and the names of the flags. Undefined if the rows are not JMA's.
 */
export function readHeader({ name, head }: Rows, options: ReadOptions): Header | undefined {
  const stamped = head.slice(0, 3).some(([first]) => first?.startsWith("ダウンロードした時刻"));
  const filled = [...head.keys()].filter(
    (index) => head[index].slice(1).some(Boolean) && !head[index][0].startsWith("ダウンロード"),
  );
  const at = filled
    .slice(1, 4)
    .find(
      (index) =>
        /^(年|集計開始)/.test(head[index][0]) || head[index].some((cell) => /\(.+\)$/.test(cell) && measureOf(cell)),
    );
  if (at === undefined) {
    if (stamped && filled.length > 0)
      throw new InputError(`${name}: JMA's header rows are incomplete. Download the file again.`);
    return undefined;
  }
  const [stationRow, prefectureRow] = [1, 2].map((up) => head[filled[filled.indexOf(at) - up]]);
  const elementRow = head[at];
  const firstValue = stationRow.findIndex((cell) => cell !== "" && !/^(集計|年|地点|曜日)/.test(cell));
  const subRows = head.slice(at + 1, at + 4);
  const subCount = subRows.findIndex(([first]) => first !== "" && first !== undefined);
  const below = subRows.slice(0, subCount < 0 ? subRows.length : subCount);
  // Without its first line, only flags or a row of stations over every element tell JMA's file from a user's table.
  const flagged = below.some((row) => row.includes("品質情報"));
  const bare =
    /^年/.test(elementRow[0]) &&
    firstValue > 0 &&
    elementRow.every((cell, i) => i < firstValue || !cell === !stationRow[i]) &&
    elementRow.some(measureOf);
  if (!stamped && !flagged && !bare) return undefined;

  const lead = elementRow.slice(0, Math.max(1, firstValue)).map((cell, i) => cell || stationRow[i]);
  if (!lead.some(Boolean))
    lead.splice(0, lead.length, ...guessDateHeadings(head[at + 1 + below.length] ?? [], lead.length));
  const dateParts = [...lead.keys()].filter((column) => lead[column] !== "" && lead[column] !== "曜日");
  const period = dateParts.map((column) => lead[column]).join("");
  if (!/^(年|集計)/.test(period))
    throw new InputError(
      `${name}: JMA's files begin each row with the date, under 年月日, but this has ${quote(period)} there. Download it again.`,
    );
  if (!Object.hasOwn(INTERVALS, period) || stationRow[0].startsWith("集計"))
    throw new InputError(
      `${name}: its rows are totals over several days, months or years (${quote(period)}). Download daily (日別値) or hourly (時別値) values.`,
    );
  const intervalMinutes = INTERVALS[period];
  const width = elementRow.findLastIndex(Boolean) + 1;

  const stations: Header["stations"] = [];
  const ignored = new Set<string>();
  const addElement = (added: Element): void => {
    const [station, prefecture] = [stationRow[added.value] ?? "", prefectureRow?.[added.value] || undefined];
    stationFor(stations, name, station, prefecture, added).elements.push(added);
  };
  let element: Element | undefined;
  let direction: Element | undefined;
  for (let column = lead.length; column < width; column++) {
    const labels = below.map((row) => row[column] ?? "").filter(Boolean);
    const role = FLAG_COLUMNS[labels.at(-1) as keyof typeof FLAG_COLUMNS];
    if (role) {
      // The flags of a sub-element are its own, but one 均質番号 closes the whole element.
      const own =
        element && elementRow[element.value] === elementRow[column] && (labels.length === 1 || role === "homogeneity");
      if (own && element) element[role] ??= column;
      else if (direction && role === "quality" && labels[0] === "風向") direction.quality ??= column;
      continue;
    }
    // The 風向 under a maximum is that of one gust, and stays unread.
    const vane = labels[0] === "風向" && measureOf(elementRow[column])?.variable === "wind_ms" && measureOf("風向");
    direction = vane ? { measure: vane, value: column, needsSun: false } : undefined;
    if (direction) addElement(direction);
    if (labels.length > 0) continue;
    const measure = measureFor(elementRow, column, intervalMinutes);
    element = measure && {
      measure,
      value: column,
      needsSun: measure.variable === "sunshine_h" || measure.variable === "shortwave_wm2",
    };
    if (element) addElement(element);
    else ignored.add(elementRow[column]);
  }
  if (stations.length === 0)
    throw new InputError(
      `${name} has none of the elements that suiden uses, such as 降水量 or 気温, but only ${[...ignored].slice(0, 8).join(", ")}.`,
    );
  if (ignored.size > 0) options.warn?.(`${name}: ignored the elements ${[...ignored].join(", ")}.`);
  for (const station of stations) {
    if (stations.some((other) => other !== station && other.name === station.name))
      station.id = `${station.name} (${station.prefecture})`;
  }
  return { elementRow, firstDataRow: at + 1 + below.length, width, dateParts, intervalMinutes, stations };
}

/** For a file that leaves them blank, from its first row. */
function guessDateHeadings(row: readonly string[], count: number): string[] {
  if (count > 1)
    return row.slice(0, count).map((cell, column) => (/^\d/.test(cell) ? ["年", "月", "日", "時"][column] : "曜日"));
  const stamp = parseStamp(row[0] ?? "");
  return [
    stamp ? (stamp.hasTimeOfDay ? "年月日時" : "年月日") : /^\d{4}[/年]\d\d?月?$/.test(row[0] ?? "") ? "年月" : "",
  ];
}

function measureFor(elementRow: readonly string[], column: number, intervalMinutes: number): Measure | undefined {
  const heading = elementRow[column].normalize("NFKC");
  if (intervalMinutes !== MONTHLY) return measureOf(heading);
  if (/^最[高低]気温/.test(heading) && elementRow.some((other) => other.startsWith(`日${heading.slice(0, 4)}の平均`)))
    return undefined;
  return measureOf(Object.entries(MONTHLY_NAMES).reduce((text, [theirs, ours]) => text.replace(theirs, ours), heading));
}

function stationFor(
  stations: Header["stations"],
  file: string,
  name: string,
  prefecture: string | undefined,
  element: Element,
): Header["stations"][number] {
  if (name === "")
    throw new InputError(`${file}: column ${element.value + 1} has no station above it. Download the file again.`);
  const known = stations.find((station) => station.name === name && station.prefecture === prefecture);
  if (known?.elements.some(({ measure }) => measure.variable === element.measure.variable))
    throw new InputError(
      `${file} has ${element.measure.variable} twice for ${quote(name)}, which may be two stations of one name. Download them with their prefectures (都道府県名を格納).`,
    );
  return known ?? stations[stations.push({ id: name, name, prefecture, elements: [] }) - 1];
}
