import type { Warn } from "../core/errors.js";
import type { Cells } from "./cells.js";
import { type Drainage, labelCatchments } from "./drainage.js";
import { distanceM } from "./geo/earth.js";
import { groundSizeM, lonLatToGrid, pixelAt, pixelCentre, type RasterGrid } from "./geo/raster.js";
import { describePoint, type RiverPoint, type Snap, snapToStream, streamsWithin } from "./snap.js";

/** A dam, a weir or a pump. Unlike a gauge it never widens the basin: one outside is left out. */
export interface Facility extends RiverPoint {
  /** A stream that drains less cannot be the one meant. */
  neededAreaKm2: number;
}

type SnappedPoint = RiverPoint & { snap: Snap };

export interface SnappedFacility extends Facility {
  snap: Snap;
}

/** It goes to the largest river near it, but not along that river, since its levels belong to its place. It always ends a cell. */
export const FLOOD_POINT = "flood point";
/** No tributary drains over half as much as the river below its mouth. */
const SAME_RIVER = 0.5;

/** How far a position may be off, beyond the DEM's own pixel. */
export const POSITION_ERROR_M = 100;
/** A facility whose cell drains more or less than its stream by this share gets a cell of its own. */
const AREA_TOLERANCE = 0.1;

/**
 * Without a stated area, a facility goes to the largest stream as near as the nearest that could feed it. The largest
 * in the whole radius would move a tributary's dam to the main river.
 */
function snapFacility(grid: RasterGrid, upstreamAreaM2: Float64Array, facility: Facility, radiusM: number): Snap {
  if (facility.statedAreaKm2) return snapToStream(grid, upstreamAreaM2, facility, radiusM);
  const slackM = Math.max(POSITION_ERROR_M, ...groundSizeM(grid));
  const streams = streamsWithin(grid, upstreamAreaM2, facility.position, radiusM);
  const largestKm2 = streams.reduce((most, { areaKm2 }) => Math.max(most, areaKm2), 0);
  const neededKm2 = facility.kind === FLOOD_POINT ? SAME_RIVER * largestKm2 : facility.neededAreaKm2;
  const reachM = streams
    .filter(({ areaKm2 }) => areaKm2 >= neededKm2)
    .reduce((nearest, { awayM }) => Math.min(nearest, awayM + slackM), radiusM);
  return snapToStream(grid, upstreamAreaM2, facility, reachM);
}

function standsAt(gauge: SnappedPoint, dam: RiverPoint & { snap?: Snap }, radiusM: number): boolean {
  const areaKm2 = dam.snap?.areaKm2 ?? dam.statedAreaKm2 ?? gauge.snap.areaKm2;
  const sameRiver = Math.abs(areaKm2 / gauge.snap.areaKm2 - 1) <= AREA_TOLERANCE;
  return gauge.kind === "gauge" && distanceM(gauge.position, dam.position) <= (sameRiver ? radiusM : POSITION_ERROR_M);
}

/** A gauge that should lie above a dam moves to the pixel above it, so that it measures the inflow. One that does not say is reported. */
export function settleSide(
  gauge: SnappedPoint,
  facilities: readonly SnappedFacility[],
  { grid, drainage, radiusM }: { grid: RasterGrid; drainage: Drainage; radiusM: number },
  warn: Warn,
): Snap {
  const dam = facilities.find((own) => own.kind === "dam" && standsAt(gauge, own, radiusM));
  const { receiver, upstreamAreaM2 } = drainage;
  if (!dam && gauge.side && facilities.some(({ kind }) => kind === "dam"))
    warn(`${describePoint(gauge)} states its side, but no dam stands within ${radiusM} m of it. Check both positions.`);
  if (dam && !gauge.side) {
    const measured =
      gauge.snap.areaKm2 < dam.snap.areaKm2
        ? "above it, and so measures its inflow"
        : "below it, and so measures its release";
    warn(
      `${describePoint(gauge)} stands at the dam "${dam.id}", and has landed ${measured}. Give the gauges file a column "side", with above or below.`,
    );
  }
  // Without an area to go by, a gauge would drift down to the largest stream in reach.
  if (dam && gauge.side === "below" && !gauge.statedAreaKm2)
    return { ...dam.snap, movedM: distanceM(gauge.position, dam.snap.position) };
  if (!dam || gauge.side !== "above" || gauge.snap.areaKm2 < dam.snap.areaKm2) return gauge.snap;
  let pixel = gauge.snap.pixel;
  let mostM2 = 0;
  for (let donor = 0; donor < receiver.length; donor++) {
    if (receiver[donor] !== dam.snap.pixel || upstreamAreaM2[donor] <= mostM2) continue;
    pixel = donor;
    mostM2 = upstreamAreaM2[donor];
  }
  const position = pixelCentre(grid, pixel);
  return { pixel, position, movedM: distanceM(gauge.position, position), areaKm2: upstreamAreaM2[pixel] / 1e6 };
}

/** The facilities that lie in the catchment of `ends`, on their streams. An intake at a dam shares its place. */
export function snapFacilities(
  grid: RasterGrid,
  drainage: Drainage,
  ends: readonly SnappedPoint[],
  facilities: readonly Facility[],
  radiusM: number,
): SnappedFacility[] {
  if (facilities.length === 0) return [];
  const catchment = labelCatchments(
    drainage,
    ends.map(({ snap }) => snap.pixel),
  );
  const snapped = facilities.flatMap((facility) => {
    const gauge = facility.kind === "dam" && ends.find((end) => end.side && standsAt(end, facility, radiusM));
    const inside = catchment[pixelAt(grid, ...lonLatToGrid(grid, facility.position))] >= 0;
    const snap = inside ? snapFacility(grid, drainage.upstreamAreaM2, facility, radiusM) : undefined;
    const fits =
      snap && catchment[snap.pixel] >= 0 && !(gauge && gauge.side === "below" && snap.areaKm2 > gauge.snap.areaKm2);
    if (!gauge || fits) return snap ? { ...facility, snap } : [];
    // The gauge states its side, so a dam that has landed past it takes its place.
    return { ...facility, snap: { ...gauge.snap, movedM: distanceM(facility.position, gauge.snap.position) } };
  });
  const dams = snapped.filter(({ kind }) => kind === "dam");
  for (const intake of snapped.filter(({ kind, statedAreaKm2 }) => kind !== "dam" && !statedAreaKm2)) {
    const dam = dams.find(({ position }) => distanceM(position, intake.position) <= POSITION_ERROR_M);
    if (dam) intake.snap = { ...dam.snap, movedM: distanceM(intake.position, dam.snap.position) };
  }
  return snapped.filter(({ snap }) => catchment[snap.pixel] >= 0);
}

/** The pixels of the facilities that their cells misplace: by catchment, or by sharing one with a dam elsewhere in it. */
export function misplacedPixels(
  facilities: readonly SnappedFacility[],
  cells: Cells,
  cellOfPixel: Int32Array,
): number[] {
  const crowds = ({ snap }: SnappedFacility): boolean =>
    facilities.some(
      (dam) =>
        dam.kind === "dam" && dam.snap.pixel !== snap.pixel && cellOfPixel[dam.snap.pixel] === cellOfPixel[snap.pixel],
    );
  return facilities
    .filter((facility) => {
      const cell = cellOfPixel[facility.snap.pixel];
      return (
        facility.kind === FLOOD_POINT ||
        crowds(facility) ||
        Math.abs(cells.upstreamAreaM2[cell] / 1e6 / facility.snap.areaKm2 - 1) > AREA_TOLERANCE
      );
    })
    .flatMap(({ snap }) => facilities.filter((other) => cellOfPixel[other.snap.pixel] === cellOfPixel[snap.pixel]))
    .map(({ snap }) => snap.pixel);
}
