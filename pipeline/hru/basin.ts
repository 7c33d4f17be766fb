/** The terrain of a study of `model: hru`: its units as cells, from the DEM or from tables. */
import { quote } from "../../loaders/text.js";
import { movePieces } from "../../model/analysis/scenario/land-use.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { addPond, assemble, type Subbasin } from "../../model/land/hru/assemble.js";
import { divideSubbasins } from "../../model/land/hru/divide.js";
import type { HruRecord } from "../../model/land/hru/recorder.js";
import type { HruSetup } from "../../model/land/hru/setup.js";
import { DEFAULT_WIDTH_LAW } from "../../model/terrain/channels.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { lonLatToGrid, pixelAt } from "../../model/terrain/geo/raster.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import type { Drained, GroundStep } from "../feature.js";
import { mapAll } from "../findings.js";
import { mapShapes, shareOutlines, traceOutlines } from "../maps/shapes.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import type { Inputs } from "../prepare/inputs.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import { idleMoveWarning, movesOf } from "../scenario/changes.js";
import { seasonOf } from "../study/values.js";
import { coversOf, puddlingOf } from "./covers.js";
import { type HruSettings, type HruStudy, hruSchema } from "./keys.js";
import { sketchShapes } from "./shapes.js";
import { findSoil, mapSoils, readSoils } from "./soils.js";
import { type Described, fromUpstream, subbasinsOfGauges, tabulatedSubbasins } from "./tables.js";

export interface HruPrepared extends Prepared {
  study: HruStudy;
  terrain: BasinTerrain & { hru?: HruSetup };
}

export interface HruRun extends Run {
  prepared: HruPrepared;
  hru?: HruRecord;
}

export function hruSettings(study: Pick<HruStudy, "hru">): HruSettings {
  return study.hru ?? hruSchema.parse({});
}

async function describeLand(study: HruStudy, inputs: Inputs): Promise<Described> {
  const settings = hruSettings(study);
  const soils = await readSoils(settings, inputs);
  const covers = coversOf(settings, seasonOf(study.paddy.season));
  const named = new Map(Object.entries(settings.covers).map(([id, { soil }]) => [id, soil]));
  const soilOfCover = covers.map(({ id }) => findSoil(soils, named.get(id) ?? soils[0].id, `hru.covers.${id}.soil`));
  return { covers, soils, soilOfCover };
}

async function assembleUnits(
  study: HruStudy,
  subbasins: Subbasin[],
  { covers, soils }: Described,
  subbasinAt: (position: LonLat) => number,
  warn: Warn,
): Promise<Omit<BasinTerrain, "points" | "shapes"> & { hru: HruSetup }> {
  const settings = hruSettings(study);
  await mapAll(Object.entries(settings.ponds), async ([name, pond]) => {
    const subbasin = pond.at ? subbasins[subbasinAt(pond.at)] : subbasins.find(({ id }) => id === pond.subbasin);
    if (!subbasin)
      throw new InputError(
        `hru.ponds.${name} lies in none of the sub-basins. Correct its ${pond.at ? "position" : "subbasin"}.`,
      );
    const held = {
      catchmentShare: pond.catchment_pct / 100,
      depthMm: 1000 * pond.depth_m,
      conductivityMmH: pond.conductivity_mm_h,
    };
    addPond(subbasin, covers, name, 1e4 * pond.area_ha, held);
  });
  const moves = movesOf(study);
  for (const { from } of moves)
    if (!subbasins.some(({ pieces }) => pieces.some(({ cover }) => covers[cover].landUse === from)))
      warn(idleMoveWarning(from));
  if (moves.length > 0) for (const subbasin of subbasins) subbasin.pieces = movePieces(subbasin.pieces, covers, moves);
  const { cells, units, reaches } = assemble(subbasins, covers, {
    days: settings.spread.days,
    depthMm: settings.spread.depth_mm,
  });
  const puddling = puddlingOf(settings, covers, seasonOf(study.paddy.season));
  return {
    cells,
    hru: { soils, covers, units, reaches, puddling },
    squares: units.map(({ reach }) => reaches[reach].id),
    description: `${cells.count} units in ${reaches.length} sub-basins`,
    nodes: reaches.map(({ cell }) => cell),
    // Moving land adds units, so it cannot wait. Nothing is fitted to this model's land.
    landMoved: true,
  };
}

/** `fine` has a cell for each sub-basin. */
export async function unitsFromTerrain(step: Drained<HruStudy>): Promise<HruPrepared["terrain"]> {
  const { study, inputs, fine, dem, landUse } = step;
  const { warn } = step.findings;
  const settings = hruSettings(study);
  const described = await describeLand(study, inputs);
  const { covers, soils, soilOfCover } = described;
  const soilOfPixel = await mapSoils(settings, inputs, soils, fine);
  if (!soilOfPixel && soils.length > 1 && soilOfCover.every((soil) => soil === 0))
    warn(
      `There is no hru.soil_map, so ${quote(soils[0].id)} serves everywhere. Add the map, or give covers their soils.`,
    );
  const unused = covers.find(({ id, landUse: use }) => id !== use);
  if (unused) warn(`hru.covers.${unused.id} is not used: units from maps have the land uses as their covers.`);
  const subbasins = divideSubbasins(
    fine,
    {
      landUse,
      soilOfPixel,
      soilOfCover,
      slopeBreaks: settings.slope_classes_pct.map((pct) => pct / 100).sort((a, b) => a - b),
      bandM: settings.band_m,
      leastShare: settings.least_unit_pct / 100,
    },
    warn,
  );
  const subbasinAt = (position: LonLat): number =>
    fine.cellOfPixel[pixelAt(fine.grid, ...lonLatToGrid(fine.grid, position))] ?? -1;
  const basin = await assembleUnits(study, subbasins, described, subbasinAt, warn);
  const { reaches } = basin.hru;
  return {
    ...basin,
    points: fine.points.map((point) => ({ ...point, cell: reaches[point.cell].cell })),
    shapes: { ...mapShapes(fine, dem), ...shareOutlines(basin.cells, reaches, traceOutlines(fine)) },
  };
}

export async function unitsFromTables(step: GroundStep<HruStudy>): Promise<HruPrepared["terrain"]> {
  const { study, inputs, gauges, findings } = step;
  const { subbasins: subbasinFile = "", units: unitFile = "" } = hruSettings(study);
  const ordered = await fromUpstream(await inputs.attributes("hru.subbasins", subbasinFile, "subbasins"));
  const units = await inputs.attributes("hru.units", unitFile, "units");
  const described = await describeLand(study, inputs);
  const widthLaw = { ...DEFAULT_WIDTH_LAW, ...study.terrain.channel_width };
  const subbasins = await tabulatedSubbasins(ordered, units, described, widthLaw);
  const basin = await assembleUnits(study, subbasins, described, () => -1, findings.warn);
  const { cells, hru } = basin;
  const place = (
    point: Pick<PlacedPoint, "kind" | "id" | "position" | "statedAreaKm2">,
    index: number,
  ): PlacedPoint => {
    const { cell } = hru.reaches[index];
    return {
      ...point,
      cell,
      snap: { pixel: -1, position: point.position, movedM: 0, areaKm2: cells.upstreamAreaM2[cell] / 1e6 },
    };
  };
  const gauged = await subbasinsOfGauges(ordered, gauges);
  const outlets = [...ordered.keys()].filter((index) => gauges.length === 0 && hru.reaches[index].next < 0);
  const points = [
    ...gauges.map(({ id, lon, lat, area_km2 }, i) =>
      place({ kind: "gauge", id, position: [lon, lat], statedAreaKm2: area_km2 ?? undefined }, gauged[i]),
    ),
    ...outlets.map((index) => {
      const { subbasin, lon, lat } = ordered[index];
      return place(
        { kind: "outlet", id: outlets.length > 1 ? `outlet ${subbasin}` : "outlet", position: [lon, lat] },
        index,
      );
    }),
  ];
  return { ...basin, points, shapes: sketchShapes(cells, hru.reaches) };
}
