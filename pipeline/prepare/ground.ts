/** The steps that read maps. Each is cached, and none depends on the weather or on the period. */

import type { Place } from "../../loaders/places.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Cells } from "../../model/terrain/cells.js";
import { valueAt } from "../../model/terrain/geo/raster.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import type { Normals, Station } from "../../model/weather/forcing.js";
import { sampleNormals } from "../../model/weather/interpolation/normals.js";
import { meshPlain } from "../aquifer/plain.js";
import { cached } from "../cache/cache.js";
import { Findings } from "../findings.js";
import { deriveFloodGround, type FloodGround } from "../floods/ground.js";
import { floodFacilities } from "../floods/places.js";
import { slopesFromTerrain } from "../hillslope/basin.js";
import { unitsFromTables, unitsFromTerrain } from "../hru/basin.js";
import { readFacilities, riverPointsOf } from "../irrigation/facilities.js";
import { type Irrigation, linkFacilities } from "../irrigation/link.js";
import { mapShapes } from "../maps/shapes.js";
import { movesOf } from "../scenario/changes.js";
import { type IndexShares, indexShares } from "../storms/index-map.js";
import type { Study } from "../study/study.js";
import { buildTerrain, readDem, readGuides, readLandUse, readNormals } from "./basin.js";
import type { BasinTerrain } from "./basin-terrain.js";
import type { Inputs } from "./inputs.js";

export interface Ground {
  terrain?: BasinTerrain;
  irrigation?: Irrigation;
  floodGround?: FloodGround;
  /** With storms. */
  indexShares?: IndexShares[];
}

/** What could be made of the terrain is returned even if there are problems, so that `check` can show it. */
export async function prepareGround(
  study: Study,
  inputs: Inputs,
  gauges: Place[] | undefined,
  findings: Findings,
): Promise<Ground> {
  const { terrain, land_use, irrigation, paddy, tables } = study;
  let ground: Ground = {};
  const compute = async (warn: Warn): Promise<Ground> => {
    const own = new Findings(warn);
    ground = await deriveGround(study, inputs.warning(own.warn), gauges, own);
    if (own.problems.length > 0) throw new InputError(own.problems);
    return ground;
  };
  const { points, dem, crs, benchmarks } = study.floods ?? {};
  const floods = study.floods && { points, dem, crs, benchmarks };
  const aquifer = study.model === "aquifer" ? study.aquifer && { ...study.aquifer, levels: undefined } : undefined;
  const hru = study.model === "hru" ? study.hru && { ...study.hru, deliveries: undefined } : undefined;
  const key = [
    inputs.identifyAll({ terrain, land_use, irrigation, floods, hru, aquifer }),
    study.model,
    study.hillslope,
    study.model === "hru" && movesOf(study),
    study.storms !== undefined,
    paddy.season,
    tables,
    gauges,
  ];
  return (await findings.attempt(() => cached("terrain", key, compute, findings.warn))) ?? ground;
}

async function deriveGround(
  study: Study,
  inputs: Inputs,
  gauges: Place[] | undefined,
  findings: Findings,
): Promise<Ground> {
  const { irrigation, floods } = study;
  const { warn } = findings;
  if (study.model === "hru" && study.hru?.subbasins)
    return { terrain: gauges && (await findings.attempt(() => unitsFromTables(study, inputs, gauges, warn))) };
  const dem = await findings.attempt(() => readDem(study, inputs, warn));
  const guides = await findings.attempt(() => readGuides(study, inputs));
  const landUse = await findings.attempt(() => readLandUse(study, inputs));
  if (!dem) return {};
  if (study.model === "aquifer")
    return {
      terrain:
        landUse && gauges && (await findings.attempt(() => meshPlain(study, inputs, { dem, landUse, gauges }, warn))),
    };
  const facilities = irrigation && (await findings.attempt(() => readFacilities(irrigation, inputs, dem, warn)));
  const sites = [
    ...(facilities ? riverPointsOf(facilities) : []),
    ...floodFacilities(floods, gauges ?? [], study.terrain.outlet),
  ];
  const fine =
    guides && gauges && (await findings.attempt(() => buildTerrain(study, dem, guides, gauges, sites, warn)));
  if (!fine) return {};
  if (study.model === "hru")
    return {
      terrain: landUse && (await findings.attempt(() => unitsFromTerrain(study, inputs, { fine, dem, landUse }, warn))),
    };
  if (study.model === "hillslope")
    return {
      terrain: landUse && (await findings.attempt(() => slopesFromTerrain(study, { fine, dem, landUse }, warn))),
    };
  const { cells, points, squares, mesh } = fine;
  const terrain = {
    cells,
    points,
    squares: squares.map(([column, row]) => mesh.code(column, row)),
    shapes: mapShapes(fine, dem),
  };
  const shares = landUse && (await findings.attempt(() => landUseShares(fine, landUse, warn)));
  if (!landUse || !shares) return { terrain };
  Object.assign(cells.landUse, shares);
  return {
    terrain,
    irrigation: facilities && linkFacilities({ ...study, irrigation }, facilities, fine, dem, findings),
    indexShares: study.storms && indexShares(fine, dem),
    floodGround:
      floods &&
      (await findings.attempt(() => deriveFloodGround(floods, inputs, { terrain: fine, dem, landUse }, warn))),
  };
}

/** The DEM's height at each place, or NaN. */
export async function groundHeights(study: Study, inputs: Inputs, places: readonly Place[]): Promise<Float64Array> {
  const positions = places.map(({ lon, lat }) => [lon, lat] as const);
  if (study.terrain.dem.length === 0) return new Float64Array(places.length).fill(Number.NaN);
  return cached("heights", [inputs.identifyAll({ terrain: study.terrain }), study.tables, positions], async () => {
    const dem = await readDem(
      study,
      inputs.warning(() => {}),
      () => {},
    );
    return Float64Array.from(positions, (position) => valueAt(dem, position));
  });
}

/** Without cells or stations the files are still read, for their problems. */
export function prepareNormals(
  study: Study,
  inputs: Inputs,
  places: { cells: Cells; stations: readonly Station[]; measuresRain: boolean[] } | undefined,
  warn: Warn,
): Promise<Normals | undefined> {
  const { terrain, normals, tables } = study;
  const key = [
    inputs.identifyAll({ normals }),
    terrain.crs,
    tables,
    places && [places.cells.lon, places.cells.lat, places.stations, places.measuresRain],
  ];
  const compute = async (own: Warn): Promise<Normals | undefined> => {
    const rasters = await readNormals(study, inputs.warning(own));
    return (
      places &&
      sampleNormals(
        rasters,
        places.cells,
        places.stations,
        (station) => places.measuresRain[places.stations.indexOf(station)],
      )
    );
  };
  return cached("normals", key, compute, warn);
}
