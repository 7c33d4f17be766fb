import { stepCount, stepsWithin } from "../../model/core/steps.js";
import { formatStamp, MINUTES_PER_DAY, parseDate, stampOf } from "../../model/core/time.js";
import { formatLonLat } from "../../model/terrain/geo/earth.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { areaAt, tabulated, topOf } from "../../model/works/flood/curves.js";
import { compareExtent } from "../../model/works/flood/extent.js";
import { depthMap, durationMap, PADDY_DEPTHS_M } from "../../model/works/flood/plain.js";
import { plainVolumeM3 } from "../../model/works/flood/pool.js";
import { floodsIn, sustainedLevelM } from "../../model/works/flood/recorder.js";
import { drainageM3s } from "../../model/works/flood/section.js";
import { type FloodPoint, plainOf } from "../floods/ground.js";
import type { Floods } from "../floods/prepare.js";
import type { Run } from "../run.js";
import { toGeoTiff } from "./geotiff.js";
import { columnsOf, concatenate, type ResultTable, tableOf } from "./table.js";
import { repeatIds, stampsOf } from "./tables.js";

/** The durations for which paddies under water are counted. 0 stands for any time. */
const PADDY_DAYS = [0, 1, 3, 7, 14, 30];

export function capacityM3s({ section }: FloodPoint): number {
  return drainageM3s(section, section.crestM, Number.NEGATIVE_INFINITY);
}

function floodedKm2({ curves, groundM }: FloodPoint, levelM: number): number {
  return levelM >= groundM ? areaAt(curves, levelM) / 1e6 : 0;
}

const highest = (values: Float64Array): number => (values.every(Number.isNaN) ? Number.NaN : valueRange(values)[1]);

/** Each point's level at the end of a day, or NaN where no ground is flooded. */
function levelsOn({ prepared: { setup }, pools }: Run, { points }: Floods, date: string): number[] {
  const step = (parseDate(date) + MINUTES_PER_DAY - setup.period.start) / setup.stepMinutes - 1;
  return pools.map(({ floodM }, i) => (floodM[step] >= points[i].groundM ? floodM[step] : Number.NaN));
}

/** Every flood at every point, with its steps. */
export function floodEvents({ prepared: { setup, floods }, pools }: Run) {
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
export function floodWarnings(run: Run): string[] {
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

export function floodTables(run: Run): Record<string, ResultTable> {
  const { setup, floods } = run.prepared;
  if (!floods) return {};
  const { points, extents, benchmarks } = floods;
  const [point, time] = [repeatIds(points, stepCount(setup)), stampsOf(setup, points.length)];
  const joined = (name: keyof Run["pools"][number]): Float64Array =>
    concatenate(run.pools.map((series) => series[name]));
  const ofLevel = (measure: (own: FloodPoint, levelM: number) => number): Float64Array =>
    concatenate(
      run.pools.map(({ floodM }, i) => floodM.map((levelM) => (Number.isNaN(levelM) ? 0 : measure(points[i], levelM)))),
    );
  const events = floodEvents(run);
  const benchmark = columnsOf(benchmarks);
  return {
    flood: { point, time, level_m: joined("levelM"), area_km2: ofLevel(floodedKm2), volume_m3: ofLevel(plainVolumeM3) },
    flood_flow: {
      point,
      time,
      inflow_m3s: joined("inflowM3s"),
      outflow_m3s: joined("outflowM3s"),
      capacity_m3s: joined("capacityM3s"),
      main_river_m: joined("mainRiverM"),
    },
    flood_points: tableOf(
      points.map((own) => ({
        point: own.id,
        capacity_m3s: capacityM3s(own),
        bed_m: own.section.bedM,
        ground_m: own.groundM,
        crest_m: own.section.crestM,
        width_m: own.section.widthM,
        slope: own.section.slope,
        roughness: own.section.roughness,
        dem_edge_m: own.demEdge?.levelM ?? Number.NaN,
      })),
    ),
    flood_curves: tableOf(
      points.flatMap(({ id, curves }) =>
        Array.from(curves.areaM2, (m2, i) => ({
          point: id,
          level_m: Number((curves.baseM + i * curves.stepM).toFixed(2)),
          area_km2: m2 / 1e6,
          volume_m3: curves.volumeM3[i],
          paddy_ha: curves.paddyM2[0][i] / 1e4,
        })),
      ),
    ),
    flood_events: tableOf(
      events.map(({ row }) => row),
      [
        "point",
        "start",
        "end",
        "days",
        "peak_level_m",
        "peak_area_km2",
        "peak_volume_m3",
        "peak_inflow_m3s",
        "peak_outflow_m3s",
      ],
    ),
    flood_paddies: tableOf(
      events.flatMap(({ row, point: { curves, groundM }, floodM }) =>
        PADDY_DAYS.flatMap((days) => {
          const levelM =
            days === 0 ? row.peak_level_m : sustainedLevelM(floodM, (days * MINUTES_PER_DAY) / setup.stepMinutes);
          return PADDY_DEPTHS_M.map((depthM, i) => ({
            point: row.point,
            start: row.start,
            depth_m: depthM,
            days,
            paddy_ha: levelM >= groundM ? tabulated(curves, curves.paddyM2[i], levelM) / 1e4 : 0,
          }));
        }),
      ),
      ["point", "start", "depth_m", "days", "paddy_ha"],
    ),
    ...(extents.length > 0 && { flood_extents: tableOf(extentScores(run, floods)) }),
    ...(benchmarks.length > 0 && {
      dem_errors: {
        dem: benchmark.text((row) => row.dem),
        id: benchmark.text((row) => row.id),
        lon: benchmark.number((row) => row.lon),
        lat: benchmark.number((row) => row.lat),
        surveyed_m: benchmark.number((row) => row.surveyedM),
        dem_m: benchmark.number((row) => row.demM),
        error_m: benchmark.number((row) => row.demM - row.surveyedM),
      },
    }),
  };
}

/** For each image, the points whose ground it shows. */
export function extentScores(run: Run, floods: Floods) {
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

export function floodMaps(run: Run): Record<string, Uint8Array> {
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
