/** Writes made-up records in the layouts that Japan's agencies serve, in Shift_JIS with CRLF. */
import iconv from "iconv-lite";

function asServed(rows: readonly (readonly unknown[])[]): Uint8Array {
  return iconv.encode(`${rows.map((cells) => cells.join(",")).join("\r\n")}\r\n`, "shift_jis");
}

export interface JmaStation {
  name: string;
  /** By JMA's name for the element, a text for each day. An empty one is missing. */
  elements: Record<string, string[]>;
}

/** 過去の気象データ・ダウンロード: daily values with flag columns, the stations side by side. `dates` are `YYYY-MM-DD`. */
export function jmaDaily(downloaded: string, dates: readonly string[], stations: readonly JmaStation[]): Uint8Array {
  const columns = stations.flatMap(({ name, elements }) =>
    Object.entries(elements).map(([element, values]) => ({ name, element, values })),
  );
  const heading = (first: string, cells: (column: (typeof columns)[number]) => string[]): string[] => [
    first,
    ...columns.flatMap(cells),
  ];
  return asServed([
    [`ダウンロードした時刻：${downloaded}`],
    [],
    heading("", ({ name }) => [name, name, name]),
    heading("年月日", ({ element }) => [element, element, element]),
    heading("", () => ["", "品質情報", "均質番号"]),
    ...dates.map((date, day) =>
      heading(date.split("-").map(Number).join("/"), ({ values }) => [
        values[day],
        values[day] === "" ? "1" : "8",
        "1",
      ]),
    ),
  ]);
}

export interface MasterEntry {
  number: number;
  name: string;
  lon: number;
  lat: number;
  elevationM: number;
}

/** The AMeDAS station master, which gives minutes of arc to one decimal. */
export function jmaMaster(region: string, stations: readonly MasterEntry[]): Uint8Array {
  const angle = (degrees: number): unknown[] => [Math.floor(degrees), ((degrees % 1) * 60).toFixed(1)];
  return asServed([
    ["都府県振興局,観測所番号,種類,観測所名,緯度(度),緯度(分),経度(度),経度(分),海面上の高さ(ｍ),風速計の高さ(ｍ)"],
    ...stations.map(({ number, name, lon, lat, elevationM }) => [
      region,
      number,
      "四",
      name,
      ...angle(lat),
      ...angle(lon),
      elevationM,
      10,
    ]),
  ]);
}

/** 水文水質データベース's 日流量年表. `m3s` has a value for each day of the year, NaN where it is missing. */
export function mlitDailyFlow(
  river: string,
  station: { code: string; name: string },
  year: number,
  m3s: ArrayLike<number>,
): Uint8Array {
  const dayOfYear = (month: number): number => (Date.UTC(year, month) - Date.UTC(year, 0)) / 86_400_000;
  const cells = (value: number): string[] =>
    Number.isNaN(value) ? ["-9999.99", "$"] : [value.toFixed(2).padStart(8), " "];
  const months = Array.from({ length: 12 }, (_, month) => [
    `${month + 1}月`,
    ...Array.from(m3s)
      .slice(dayOfYear(month), dayOfYear(month + 1))
      .flatMap(cells),
  ]);
  return asServed([
    ["日流量年表検索結果"],
    ["水系名", river],
    ["河川名", river],
    ["観測所名", station.name],
    ["観測所記号", station.code],
    ["#"],
    ["", ...Array.from({ length: 31 }, (_, day) => [`${day + 1}日`, ""]).flat()],
    [`${year}年`],
    ...months,
  ]);
}
