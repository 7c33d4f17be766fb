import { stepsWithin } from "../../model/core/steps.js";
import { formatStamp, MINUTES_PER_DAY, parseDate, stampOf } from "../../model/core/time.js";
import { formatLonLat } from "../../model/terrain/geo/earth.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { areaAt, topOf } from "../../model/works/flood/curves.js";
import { compareExtent } from "../../model/works/flood/extent.js";
import { depthMap, durationMap } from "../../model/works/flood/plain.js";
import { plainVolumeM3 } from "../../model/works/flood/pool.js";
import { floodsIn } from "../../model/works/flood/recorder.js";
import { drainageM3s } from "../../model/works/flood/section.js";
import { toGeoTiff } from "../results/geotiff.js";
import { type FloodPoint, plainOf } from "./ground.js";
import type { FloodRun, Floods } from "./prepare.js";

export function capacityM3s({ section }: FloodPoint): number {
  return drainageM3s(section, section.crestM, Number.NEGATIVE_INFINITY);
}

export function floodedKm2({ curves, groundM }: FloodPoint, levelM: number): number {
  return levelM >= groundM ? areaAt(curves, levelM) / 1e6 : 0;
}

const highest = (values: Float64Array): number => (values.every(Number.isNaN) ? Number.NaN : valueRange(values)[1]);

/** Each point's level at the end of a day, or NaN where no ground is flooded. */
function levelsOn({ prepared: { setup }, pools }: FloodRun, { points }: Floods, date: string): number[] {
  const step = (parseDate(date) + MINUTES_PER_DAY - setup.period.start) / setup.stepMinutes - 1;
  return pools.map(({ floodM }, i) => (floodM[step] >= points[i].groundM ? floodM[step] : Number.NaN));
}

/** Every flood at every point, with its steps. */
export function floodEvents({ prepared: { setup, floods }, pools }: FloodRun) {
  const stamp = (step: number): string =>
    formatStamp(stampOf(setup.period.start + step * setup.stepMinutes, setup.stepMinutes), setup.stepMinutes);
  return (floods?.points ?? []).flatMap((point, index) =>
    floodsIn(pools[index]).map((steps) => {
      const [levelM, inflowM3s, outflowM3s] = (["peakM", "inflowM3s", "outflowM3s"] as const).map((name) =>
        highest(pools[index][name].subarray(...steps)),
      );
      const row = {
        point: point.id,
        start: stamp(steps[0]),
        end: stamp(steps[1] - 1),
        days: ((steps[1] - steps[0]) * setup.stepMinutes) / MINUTES_PER_DAY,
        peak_level_m: levelM,
        peak_area_km2: floodedKm2(point, levelM),
        peak_volume_m3: plainVolumeM3(point, levelM),
        peak_inflow_m3s: inflowM3s,
        peak_outflow_m3s: outflowM3s,
      };
      return { row, point, floodM: pools[index].floodM.subarray(...steps) };
    }),
  );
}

/** What a user should know of the floods before trusting them. */
export function floodWarnings(run: FloodRun): string[] {
  return (run.prepared.floods?.points ?? []).flatMap(({ id, curves, demEdge }, index) => {
    const { peakM, floodM } = run.pools[index];
    const flooded = floodM.filter((levelM) => !Number.isNaN(levelM)).length / floodM.length;
    return [
      highest(peakM) > topOf(curves) &&
        `floods.points.${id} rises to ${highest(peakM).toFixed(1)} m, above its curves, so its area is too small and its level too high. Raise its highest_m.`,
      demEdge !== undefined &&
        highest(peakM) > demEdge.levelM &&
        `floods.points.${id} rises to ${highest(peakM).toFixed(1)} m, but from ${demEdge.levelM.toFixed(1)} m its water meets the DEM's edge or a blank in it, first at ${formatLonLat(demEdge.position)}. Its area is too small and its level may be too high. Give floods.dem the whole plain, or end the plain there with within.`,
      flooded > 0.9 &&
        `floods.points.${id} is flooded nearly all the time. Check its capacity, and that its ground_m lies above the usual flow.`,
    ].filter((message) => message !== false);
  });
}

/** For each image, the points whose ground it shows. */
export function extentScores(run: FloodRun, floods: Floods) {
  const plain = plainOf(floods);
  return floods.extents.flatMap(({ id, date, observed, thresholdDb }) =>
    levelsOn(run, floods, date)
      .map((levelM, i) => ({
        extent: id,
        date,
        point: floods.points[i].id,
        ...compareExtent(plain, i + 1, levelM, observed),
        threshold_db: thresholdDb,
      }))
      .filter(({ seen_km2 }) => seen_km2 > 0),
  );
}

export function floodMaps(run: FloodRun): Record<string, Uint8Array> {
  const { setup, floods } = run.prepared;
  if (!floods) return {};
  const plain = plainOf(floods);
  const steps = stepsWithin(setup, floods.mapPeriod);
  const onGround = (name: "floodM" | "peakM"): Float64Array[] =>
    run.pools.map((series, i) =>
      series[name].subarray(...steps).filter((levelM) => levelM >= floods.points[i].groundM),
    );
  const file = (values: Float32Array): Uint8Array => toGeoTiff({ ...plain, values });
  return {
    "flood_depth.tif": file(depthMap(plain, onGround("peakM").map(highest))),
    "flood_duration.tif": file(durationMap(plain, onGround("floodM"), setup.stepMinutes / MINUTES_PER_DAY)),
    ...Object.fromEntries(
      floods.mapDates.map((date) => [`flood_depth_${date}.tif`, file(depthMap(plain, levelsOn(run, floods, date)))]),
    ),
  };
}
