import Papa from "papaparse";
import type { Source } from "../../loaders/source.js";
import { decodeText, quote, tidy } from "../../loaders/text.js";
import type { SiteFit } from "../../model/analysis/snow/fit.js";
import { PARAMETERS } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { limitsOf } from "../../model/core/parameter-spec.js";

const COLUMNS = { lon: [-180, 180], lat: [-90, 90], k_sl_mm_kd: limitsOf(PARAMETERS.k_sl_mm_kd) };
/** The interpolator numbers its points in 16 bits. */
const MAX_POINTS = 65_535;

/** Values of k_sl at points: the `parameter_maps.csv` of a fit, or a user's own. */
export function parseKSlMap(source: Source): Pick<SiteFit, "lon" | "lat" | "kSl">[] {
  const text = decodeText(source);
  const tables = [",", ";", "\t"].map((delimiter) => {
    const lines = Papa.parse<string[]>(text, { delimiter }).data.map((row) => row.map(tidy));
    return { lines, top: lines.findIndex((row) => row.some((cell) => cell.toLowerCase() === "lon")) };
  });
  const { lines, top } = tables.find((table) => table.top >= 0) ?? { ...tables[0], top: 0 };
  const [headings, rows] = [(lines[top] ?? []).map((cell) => cell.toLowerCase()), lines.slice(top + 1)];
  const lacking = Object.keys(COLUMNS).filter((name) => !headings.includes(name));
  if (lacking.length > 0)
    throw new InputError(
      `${source.name}, line ${top + 1}: there is no column ${lacking.join(" or ")}. snow.k_sl_map needs a CSV such as the parameter_maps.csv of "suiden snow".`,
    );
  const points = rows.flatMap((row, index) => {
    if (!row.some(Boolean)) return [];
    const place = `${source.name}, line ${top + index + 2}`;
    if (row.length !== headings.length)
      throw new InputError(
        `${place} has ${row.length} values under ${headings.length} headings. Use a point for decimals.`,
      );
    const [lon, lat, kSl] = Object.entries(COLUMNS).map(([name, [lowest, highest]]) => {
      const cell = row[headings.indexOf(name)];
      if (cell && Number(cell) >= lowest && Number(cell) <= highest) return Number(cell);
      throw new InputError(`${place}: ${name} is ${quote(cell)}. Give a number from ${lowest} to ${highest}.`);
    });
    return [{ lon, lat, kSl }];
  });
  if (points.length === 0 || points.length > MAX_POINTS)
    throw new InputError(`${source.name} has ${points.length} points. Give from 1 to ${MAX_POINTS}.`);
  return points;
}
