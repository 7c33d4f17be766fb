/** The main river's level at a confluence, between two stage gauges (Yoshida 5.4.1). */
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { formatDate, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import type { MainRiver } from "../../model/works/flood/pool.js";
import type { Section } from "../../model/works/flood/section.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { Records } from "../prepare/records.js";
import type { PointSettings } from "./keys.js";
import { soundStages } from "./spikes.js";

/** A longer gap could hide a whole flood. */
const LONGEST_GAP_D = 7;
/** A level that stays this far from the section probably has another datum. */
const DOUBTFUL_M = 10;

/** A day on either side lets a continued run see the same levels at its start as an unbroken one. */
export function readStages(paths: readonly string[], inputs: Inputs, { start, end }: Period): Promise<Records> {
  const period = { start: start - MINUTES_PER_DAY, end: end + MINUTES_PER_DAY };
  return inputs.records("floods.stages", paths, period, { defaultVariable: "stage_m" });
}

export function mainRiverOf(
  key: string,
  settings: NonNullable<PointSettings["main_river"]>,
  section: Section,
  records: Records,
  warn: Warn,
): MainRiver {
  const gauges = [settings.upstream, settings.downstream].flatMap((gauge) => gauge ?? []);
  const intervals = gauges.flatMap(({ station }) => {
    const own = records.intervalsOf(station, "stage_m");
    if (own.length > 0) return own;
    throw new InputError(
      `${key} names ${quote(station)}, for which floods.stages has no stage_m in the period. It has ${listSome([...records.stations.keys()].map(quote)) || "no station"}.`,
    );
  });
  const intervalMinutes = Math.min(...intervals) < MINUTES_PER_DAY ? 60 : MINUTES_PER_DAY;
  const totalKm = gauges.reduce((sum, { km }) => sum + km, 0);
  const levelM = new Float64Array((records.period.end - records.period.start) / intervalMinutes);
  for (const { station, km, zero_m } of gauges) {
    const weight = gauges.length === 1 ? 1 : 1 - km / totalKm;
    bridgedStages(records, station, intervalMinutes, warn).forEach((stageM, i) => {
      levelM[i] += weight * (stageM + zero_m);
    });
  }
  const [lowestM, highestM] = valueRange(levelM);
  const range = `${key} runs from ${lowestM.toFixed(1)} to ${highestM.toFixed(1)} m, and the point's bed and crest are at ${section.bedM.toFixed(1)} and ${section.crestM.toFixed(1)} m.`;
  const advice = "Give each gauge's zero_m above the DEM's datum.";
  if (highestM > section.crestM + 5 * DOUBTFUL_M) throw new InputError(`${range} ${advice}`);
  if (highestM < section.bedM - DOUBTFUL_M || lowestM > section.crestM) warn(`${range} ${advice}`);
  return { start: records.period.start, intervalMinutes, levelM };
}

/** With each gap closed by a straight line. A gap at either end takes the nearest stage. */
function bridgedStages(records: Records, station: string, intervalMinutes: number, warn: Warn): Float64Array {
  const stagesM = soundStages(records, station, intervalMinutes, warn);
  const perDay = MINUTES_PER_DAY / intervalMinutes;
  const inDays = (steps: number): number => Number((steps / perDay).toFixed(1));
  const bridgedFrom: string[] = [];
  let [known, bridged] = [-1, 0];
  for (let i = 0; i <= stagesM.length; i++) {
    if (Number.isNaN(stagesM[i])) continue;
    const missing = Math.min(i, stagesM.length - perDay) - Math.max(known + 1, perDay);
    const from = (): string => formatDate(records.period.start + Math.max(known + 1, perDay) * intervalMinutes);
    if (missing > LONGEST_GAP_D * perDay || (known < 0 && i === stagesM.length)) {
      throw new InputError(
        `floods.stages: ${quote(station)} has no stage_m for ${Math.ceil(missing / perDay)} days from ${from()}. Only gaps of up to ${LONGEST_GAP_D} days are bridged. Fill it, or shorten the period.`,
      );
    }
    const [beforeM, afterM] = [stagesM[known] ?? stagesM[i], stagesM[i] ?? stagesM[known]];
    for (let gap = known + 1; gap < i; gap++)
      stagesM[gap] = beforeM + ((afterM - beforeM) * (gap - known)) / (i - known);
    if (missing > 0 && (known < 0 || i === stagesM.length))
      warn(
        `floods.stages: ${quote(station)} lacks ${inDays(missing)} days from ${from()}, at the period's ${known < 0 ? "start" : "end"}. Its stage is held level there, at ${beforeM.toFixed(2)} m.`,
      );
    else if (missing > 0) {
      bridged += missing;
      bridgedFrom.push(from());
    }
    known = i;
  }
  if (bridged > 0)
    warn(
      `floods.stages: ${inDays(bridged)} days that ${quote(station)} lacks are bridged by straight lines, from ${listSome([...new Set(bridgedFrom)], 3)}.`,
    );
  return stagesM;
}
