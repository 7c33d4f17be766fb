/** A small study with a value that cannot be mistaken in each kind of observation. */
import { tableFromIPC } from "apache-arrow";
import { parse } from "devalue";
import { inflate } from "../../pipeline/site/compress.js";
import { pixel } from "./basins.js";
import { DAYS, dateOf, flowCsv, smallStudy, weatherCsv } from "./studies.js";

/** In each list: ordinary values, both sides of a conflict, and values that a warning quotes. */
export const PLANTED = {
  weather: [87.6543, 76.5432, 1.23457, 98765.4],
  flow: [7.65432, 6.54321, -432198.7],
  reservoir_records: [54321.7, 987654.3],
  intake_records: [0.0456789],
  snow_surveys: [345.678, 2.34568],
};

export function plantedStudy(settings = {}, files = {}) {
  const [rain, otherRain, depth, impossible] = PLANTED.weather;
  const { flow, reservoir_records: stored, snow_surveys: surveyed } = PLANTED;
  const depths = Array.from({ length: DAYS }, (_, day) => `a,${dateOf(day)},${day === 120 ? depth : (day % 5) / 10}`);
  const weather = weatherCsv().replace(/(2004-06-01),[^,]*/, `$1,${otherRain}`);
  return smallStudy(
    {
      flow: ["flow.csv", "late.csv"],
      reservoir_records: "dam.csv",
      intake_records: "weir.csv",
      snow_surveys: "surveys.csv",
      methods: { heat_balance: "two_layer" },
      land_use: { rest: "paddy" },
      irrigation: {
        approximate: true,
        reservoirs: { dam: { at: pixel(6, 6), capacity_m3: 1e5, power_m3s: 0.1 } },
        weirs: { weir: { at: pixel(6, 2) } },
        districts: { weir: { area_ha: 100 } },
      },
      ...settings,
    },
    {
      "weather/all.csv": weather,
      "weather/depth.csv": `station,date,snow_depth_m\n${depths.join("\n")}\n`,
      "weather/late.csv": `station,date,precipitation_mm\na,2004-06-01,${rain}\na,2004-06-02,${impossible}\n`,
      "flow.csv": flowCsv((day) => (day === 200 ? flow[1] : 0.3 + (day % 7) / 20)),
      "late.csv": `gauge,date,discharge_m3s\ng,${dateOf(200)},${flow[0]}\ng,${dateOf(201)},${flow[2]}\n`,
      "dam.csv": `reservoir,date,storage_m3\ndam,2004-05-01,${stored[0]}\ndam,2004-05-02,${stored[1]}\n`,
      "weir.csv": `weir,date,intake_m3s\nweir,2004-05-01,${PLANTED.intake_records[0]}\n`,
      "surveys.csv": `site,lon,lat,date,swe_mm,snow_depth_m\nridge,${pixel(6, 4)},2004-02-01,${surveyed}\n`,
      ...files,
    },
  );
}

/** The planted values that some files hold, by kind. Tables and the model's inputs are decoded, and anything else is searched as text. */
export function plantedIn(files) {
  const numbers = new Set();
  const texts = [];
  const collect = (value) => {
    if (typeof value === "number") numbers.add(Math.fround(value));
    else if (typeof value === "object" && value) Object.values(value).forEach(collect);
  };
  for (const [name, content] of Object.entries(files)) {
    const bytes = Buffer.from(inflate(Buffer.from(content)));
    if (name.endsWith(".arrows")) for (const row of tableFromIPC(bytes)) collect(row.toArray());
    else if (/what-if-.*\.bin$/.test(name)) collect(parse(bytes.toString()));
    else if (!name.includes("duckdb")) texts.push(bytes.toString());
  }
  const digits = (value) => String(Math.abs(value));
  const isThere = (value) => numbers.has(Math.fround(value)) || texts.some((text) => text.includes(digits(value)));
  return Object.fromEntries(Object.entries(PLANTED).map(([kind, values]) => [kind, values.filter(isThere)]));
}
