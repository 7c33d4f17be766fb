import { gridOverRaster, type RasterGrid, valueRange } from "../../model/terrain/geo/raster.js";
import { resampleNearest } from "../../model/terrain/geo/scan.js";
import { UNSEEN } from "../../model/works/flood/extent.js";
import { cropPlain, type Plain } from "../../model/works/flood/plain.js";
import type { FloodReport } from "../../presentation/floods.js";
import { tablesOf } from "../results/columns.js";
import { scoreGauges } from "../results/run.js";
import { concatenate, type ResultTable } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { startComparison } from "../site/comparison.js";
import { FLOOD_CLAIMS } from "./claims.js";
import { plainOf } from "./ground.js";
import type { FloodPrepared, FloodRun, Floods } from "./prepare.js";
import { FLOOD_TABLES } from "./tables.js";

const ABOUT = {
  page: "floods",
  title: "Floods",
  question: "Where does the river leave its banks, and what does that do to its peaks? (Yoshida, chapter 5)",
  claims: FLOOD_CLAIMS,
};
/** A page's map has at most this many pixels a side, and shows the ground up to this far above the highest flood. */
const [MAP_PIXELS, ABOVE_FLOOD_M] = [280, 1.5];

/** The study without its flood points: the flow at the gauges, and then at those points. */
function startUnflooded({ setup, parameters, initialState }: FloodPrepared): Promise<Float64Array[]> | undefined {
  if (!setup.pools) return undefined;
  const { flood_mm: _, ...values } = initialState?.values ?? {};
  return startComparison({
    setup: { ...setup, pools: undefined, gaugeCells: [...setup.gaugeCells, ...setup.pools.map(({ cell }) => cell)] },
    parameters,
    initialState: initialState && { ...initialState, values },
  });
}

export async function floodChapter(prepared: FloodPrepared, running: Promise<FloodRun>): Promise<Chapter> {
  const [unflooded, run] = await Promise.all([startUnflooded(prepared), running]);
  const { floods, gauges } = prepared;
  if (!floods || !unflooded) return { ...ABOUT, needs: 'a flood point, under "floods" in the study' };
  const { flood, flood_flow, flood_extents = {}, dem_errors = {}, ...others } = tablesOf(FLOOD_TABLES, run);
  const plain = plainOf(floods);
  const maps = floods.points.map(({ section }, index) => {
    const highestM = Math.max(section.crestM, valueRange(run.pools[index].peakM)[1]);
    return mapOf(plain, floods, index + 1, highestM + ABOVE_FLOOD_M);
  });
  const report: FloodReport = {
    points: floods.points.map(({ id, name, position, cell }, index) => {
      const { projection: _, ...grid } = maps[index].grid;
      const areaKm2 = run.prepared.setup.cells.upstreamAreaM2[cell] / 1e6;
      return { id, name, position, areaKm2, grid, gauge: gauges.find((gauge) => gauge.cell === cell)?.id };
    }),
    unfloodedScores: scoreGauges(run.prepared, unflooded),
  };
  const without = (first: number, end?: number): Float64Array => concatenate(unflooded.slice(first, end));
  return {
    ...ABOUT,
    json: { floods: report },
    // Satellite images are no kind that can be withheld.
    observed: { flood: { main_river_m: "flow" }, "flood-extents": { observed_km2: null } },
    tables: {
      ...Object.fromEntries(
        Object.entries({ ...others, flood_extents, dem_errors }).map(([name, table]) => [
          name.replace("_", "-"),
          table,
        ]),
      ),
      flood: { ...flood, ...flood_flow, unflooded_m3s: without(gauges.length) },
      unflooded: { simulated_m3s: without(0, gauges.length) },
      plains: Object.fromEntries(
        Object.keys(maps[0].layers).map((name) => [
          name,
          concatenate(maps.map(({ layers }) => layers[name] as Float64Array)),
        ]),
      ),
    },
  };
}

/** One zone's ground, and what each image saw of it, on a small grid in degrees. */
function mapOf(
  plain: Plain,
  { extents }: Floods,
  zoneNumber: number,
  highestM: number,
): { grid: RasterGrid; layers: ResultTable } {
  const own = (values: ArrayLike<number>, shown: (pixel: number) => boolean = () => true): Float32Array =>
    plain.values.map((_, pixel) => (plain.zone[pixel] === zoneNumber && shown(pixel) ? values[pixel] : Number.NaN));
  const [lowestM] = valueRange(own(plain.reachedM));
  const reachedM = own(plain.reachedM, (pixel) => plain.reachedM[pixel] <= Math.max(highestM, lowestM + ABOVE_FLOOD_M));
  const grid = gridOverRaster(cropPlain({ ...plain, reachedM }), MAP_PIXELS);
  const layer = (values: Float32Array): Float64Array => Float64Array.from(resampleNearest(grid, { ...plain, values }));
  return {
    grid,
    layers: {
      ground_m: layer(own(plain.values)),
      reached_m: layer(reachedM),
      ...Object.fromEntries(
        extents.map(({ id, observed }) => [`seen ${id}`, layer(own(observed, (pixel) => observed[pixel] !== UNSEEN))]),
      ),
    },
  };
}
