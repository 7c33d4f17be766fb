import { stepCount } from "../../model/core/steps.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { tabulated } from "../../model/works/flood/curves.js";
import { PADDY_DEPTHS_M } from "../../model/works/flood/plain.js";
import { plainVolumeM3 } from "../../model/works/flood/pool.js";
import { type PoolSeries, sustainedLevelM } from "../../model/works/flood/recorder.js";
import { column, fields, number, table, text } from "../results/columns.js";
import { concatenate, repeatIds, stampsOf } from "../results/table.js";
import type { FloodPoint } from "./ground.js";
import type { FloodRun } from "./prepare.js";
import { capacityM3s, extentScores, floodEvents, floodedKm2 } from "./results.js";

/** The durations for which paddies under water are counted. 0 stands for any time. */
const PADDY_DAYS = [0, 1, 3, 7, 14, 30];

const POINT = "The flood point's id";
const LEVEL = "The water's level";
const AREA = "Flooded area";
const VOLUME = "Water on the plain";

function seriesOf({ prepared: { setup, floods }, pools }: FloodRun) {
  if (!floods) return undefined;
  const { points } = floods;
  return {
    point: repeatIds(points, stepCount(setup)),
    time: stampsOf(setup, points.length),
    joined: (name: keyof PoolSeries): Float64Array => concatenate(pools.map((series) => series[name])),
    ofLevel: (measure: (own: FloodPoint, levelM: number) => number): Float64Array =>
      concatenate(
        pools.map(({ floodM }, i) => floodM.map((levelM) => (Number.isNaN(levelM) ? 0 : measure(points[i], levelM)))),
      ),
  };
}

function floodedPaddies(run: FloodRun) {
  const { stepMinutes } = run.prepared.setup;
  return floodEvents(run).flatMap(({ row: { point, start, peak_level_m }, point: { curves, groundM }, floodM }) =>
    PADDY_DAYS.flatMap((days) => {
      const levelM = days === 0 ? peak_level_m : sustainedLevelM(floodM, (days * MINUTES_PER_DAY) / stepMinutes);
      return PADDY_DEPTHS_M.map((depth_m, i) => {
        const paddy_ha = levelM >= groundM ? tabulated(curves, curves.paddyM2[i], levelM) / 1e4 : 0;
        return { point, start, depth_m, days, paddy_ha };
      });
    }),
  );
}

export const FLOOD_TABLES = {
  flood: table(
    { meaning: "Each flood point at each step's end", from: seriesOf },
    {
      point: column(({ point }) => point, POINT),
      time: column(({ time }) => time),
      level_m: column(({ joined }) => joined("levelM"), LEVEL),
      area_km2: column(({ ofLevel }) => ofLevel(floodedKm2), AREA),
      volume_m3: column(({ ofLevel }) => ofLevel(plainVolumeM3), VOLUME),
    },
  ),
  flood_flow: table(
    { meaning: "The flows of each flood point at each step", from: seriesOf },
    {
      point: column(({ point }) => point, POINT),
      time: column(({ time }) => time),
      inflow_m3s: column(({ joined }) => joined("inflowM3s"), "What arrives"),
      outflow_m3s: column(({ joined }) => joined("outflowM3s"), "What drains"),
      capacity_m3s: column(({ joined }) => joined("capacityM3s"), "What the section can carry"),
      main_river_m: column(({ joined }) => joined("mainRiverM"), "The level of the river below"),
    },
  ),
  flood_points: table(
    { meaning: "The river section at each flood point", from: (run: FloodRun) => run.prepared.floods?.points },
    {
      point: text(({ id }) => id, POINT),
      capacity_m3s: number(capacityM3s, "Its flow when full to the crest"),
      bed_m: number(({ section }) => section.bedM, "The bed's level"),
      ground_m: number(({ groundM }) => groundM, "The level at which ground floods"),
      crest_m: number(({ section }) => section.crestM, "The levee's level"),
      width_m: number(({ section }) => section.widthM, "Of the section"),
      slope: number(({ section }) => section.slope, "Of the bed, rise over run"),
      roughness: number(({ section }) => section.roughness, "Manning's n"),
      dem_edge_m: number(
        ({ demEdge }) => demEdge?.levelM,
        "The level from which its water meets the DEM's edge, or a blank in it",
      ),
    },
  ),
  flood_curves: table(
    {
      meaning: "Each flood point's plain by level",
      from: (run: FloodRun) =>
        run.prepared.floods?.points.flatMap((point) => Array.from(point.curves.areaM2, (_, i) => ({ ...point, i }))),
    },
    {
      point: text(({ id }) => id, POINT),
      level_m: number(({ curves, i }) => Number((curves.baseM + i * curves.stepM).toFixed(2)), LEVEL),
      area_km2: number(({ curves, i }) => curves.areaM2[i] / 1e6, AREA),
      volume_m3: number(({ curves, i }) => curves.volumeM3[i], VOLUME),
      paddy_ha: number(({ curves, i }) => curves.paddyM2[0][i] / 1e4, "Flooded paddies"),
    },
  ),
  flood_events: table(
    { meaning: "Each flood", from: (run: FloodRun) => run.prepared.floods && floodEvents(run).map(({ row }) => row) },
    fields({
      point: POINT,
      start: "Its first step",
      end: "Its last step",
      days: "Its length",
      peak_level_m: `At its highest: ${LEVEL}`,
      peak_area_km2: `At its highest: ${AREA}`,
      peak_volume_m3: `At its highest: ${VOLUME}`,
      peak_inflow_m3s: "At its highest: Inflow",
      peak_outflow_m3s: "At its highest: Outflow",
    }),
  ),
  flood_paddies: table(
    {
      meaning: "Each flood's paddies by depth and duration",
      from: (run: FloodRun) => run.prepared.floods && floodedPaddies(run),
    },
    fields({
      point: POINT,
      start: "The flood's first step",
      depth_m: "At least this deep",
      days: "For at least this long in a row; 0 is any time",
      paddy_ha: "Paddies so flooded",
    }),
  ),
  flood_extents: table(
    {
      meaning: "Each image of a flood, beside the simulated water",
      when: (run: FloodRun) => run.prepared.floods?.extents.length,
      from: (run: FloodRun) => run.prepared.floods && extentScores(run, run.prepared.floods),
    },
    fields({
      extent: "The image's id",
      date: "The image's date",
      point: POINT,
      seen_km2: "Ground that it shows",
      observed_km2: "Water in the image",
      simulated_km2: "Water in the model",
      hits_km2: "Water in both",
      misses_km2: "Water in the image only",
      false_alarms_km2: "Water in the model only",
      csi: "Critical success index: hits over hits, misses and false alarms",
      threshold_db: "The backscatter below which radar shows water",
    }),
  ),
  dem_errors: table(
    {
      meaning: "Each DEM against each surveyed height",
      when: (run: FloodRun) => run.prepared.floods?.benchmarks.length,
      from: (run: FloodRun) => run.prepared.floods?.benchmarks,
    },
    {
      dem: text((row) => row.dem, "Which DEM"),
      id: text((row) => row.id),
      lon: number((row) => row.lon),
      lat: number((row) => row.lat),
      surveyed_m: number((row) => row.surveyedM, "The surveyed height"),
      dem_m: number((row) => row.demM, "The DEM's height"),
      error_m: number((row) => row.demM - row.surveyedM, "The DEM's less the surveyed"),
    },
  ),
};
