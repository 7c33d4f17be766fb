/** The terrain of a study with `terrain.bands`, which has no map. */
import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { heightBands, riverLengthM } from "../../model/terrain/bands.js";
import type { LandUse } from "../../model/terrain/cells.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import type { RiverPoint } from "../../model/terrain/snap.js";
import { CELL_MAKERS } from "../features.js";
import { listSome } from "../findings.js";
import type { Study } from "../study/settings.js";
import type { BandSettings } from "../study/terrain-schema.js";
import { widthLawOf } from "./basin.js";
import type { BasinTerrain } from "./basin-terrain.js";

/** Two statements of one area may differ by their rounding. */
const AREA_TOLERANCE = 0.01;
/** Positions are often rounded by this much. */
const NEAR_M = 5000;

export function bandedTerrain(study: Study, bands: BandSettings, gauges: readonly Place[], warn: Warn): BasinTerrain {
  const cells = heightBands({
    position: bands.at,
    areaKm2: bands.area_km2,
    heightsM: bands.elevation_m,
    landUse: plainShares(study),
    widthLaw: widthLawOf(study, CELL_MAKERS[study.model]),
  });
  const end = endOfBasin(bands, gauges, warn);
  const snap = { pixel: -1, position: end.position, movedM: 0, areaKm2: bands.area_km2 };
  return {
    cells,
    points: [{ ...end, cell: cells.count - 1, snap }],
    squares: Array(cells.count).fill(""),
    description: `${cells.count} bands of height`,
  };
}

/** The study's keys were checked, so every share is a number. */
function plainShares({ land_use: { shares, rest } }: Study): Partial<Record<LandUse, number>> {
  const given = (shares ?? {}) as Partial<Record<LandUse, number>>;
  const left = Object.values(given).reduce((unclaimed, share) => unclaimed - share, 1);
  return { ...given, [rest]: (given[rest] ?? 0) + Math.max(0, left) };
}

function endOfBasin({ at, area_km2 }: BandSettings, gauges: readonly Place[], warn: Warn): RiverPoint {
  if (gauges.length === 0) return { kind: "outlet", id: "outlet", position: at };
  if (gauges.length > 1)
    throw new InputError(
      `gauges lists ${listSome(gauges.map(({ id }) => quote(id)))}, but terrain.bands has only the flow at the basin's end. Keep the gauge that stands there, or use terrain.dem.`,
    );
  const [{ id, lon, lat, area_km2: statedKm2 }] = gauges;
  if (statedKm2 && Math.abs(statedKm2 / area_km2 - 1) > AREA_TOLERANCE)
    throw new InputError(
      `Gauge ${quote(id)} states ${statedKm2} km², but terrain.bands.area_km2 is ${area_km2}. The gauge measures the whole basin, so give both the same area.`,
    );
  const position: LonLat = [lon, lat];
  const awayM = distanceM(position, at);
  if (awayM > riverLengthM(area_km2) + NEAR_M)
    warn(
      `Gauge ${quote(id)} lies ${Math.round(awayM / 1000)} km from terrain.bands.at, which is far for a basin of ${area_km2} km². Check both positions.`,
    );
  return { kind: "gauge", id, position, statedAreaKm2: statedKm2 ?? undefined };
}
