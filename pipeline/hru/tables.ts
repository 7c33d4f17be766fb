/** Sub-basins and units from tables, as the thesis gives those of the Arata basin. */
import type { AttributeRow } from "../../loaders/attributes/layouts.js";
import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import type { Piece, Subbasin } from "../../model/land/hru/assemble.js";
import type { Cover, Soil } from "../../model/land/hru/setup.js";
import { channelWidthM, type WidthLaw } from "../../model/terrain/channels.js";
import { listSome, mapAll } from "../findings.js";
import { nearestWord } from "../study/validate.js";
import { findSoil } from "./soils.js";

export type SubbasinRow = AttributeRow<"subbasins">;

export interface Described {
  covers: Cover[];
  soils: Soil[];
  soilOfCover: number[];
}

/** Each before the one that it drains to. A blank `downstream`, or 0 where no sub-basin has that id, is an outlet. */
export async function fromUpstream(rows: readonly SubbasinRow[]): Promise<SubbasinRow[]> {
  const byId = new Map(rows.toReversed().map((row) => [row.subbasin, row]));
  const steps = await mapAll(rows, async (row) => {
    const { place, subbasin, downstream = "0" } = row;
    if (byId.get(subbasin) !== row)
      throw new InputError(`${place}: sub-basin ${quote(subbasin)} is listed twice. Keep one row.`);
    if (!byId.has(downstream) && downstream !== "0")
      throw new InputError(
        `${place}: it drains to ${quote(downstream)}, which is no sub-basin. Leave the cell blank at an outlet.`,
      );
    let count = 0;
    for (let below = byId.get(row.downstream ?? ""); below; below = byId.get(below.downstream ?? ""))
      if (++count > rows.length)
        throw new InputError(
          `${place}: the water of sub-basin ${quote(subbasin)} runs in a circle. Correct downstream.`,
        );
    return count;
  });
  return [...rows.keys()].sort((a, b) => steps[b] - steps[a]).map((index) => rows[index]);
}

export async function tabulatedSubbasins(
  ordered: readonly SubbasinRow[],
  units: readonly AttributeRow<"units">[],
  { covers, soils, soilOfCover }: Described,
  widthLaw: WidthLaw,
): Promise<Subbasin[]> {
  const indexOf = new Map(ordered.map(({ subbasin }, index) => [subbasin, index]));
  const pieces = ordered.map((): Piece[] => []);
  await mapAll(units, async ({ place, ...unit }) => {
    const [index = -1, cover] = [indexOf.get(unit.subbasin), covers.findIndex(({ id }) => id === unit.cover)];
    if (index < 0)
      throw new InputError(
        `${place}: hru.subbasins has no sub-basin ${quote(unit.subbasin)}. Add it there, or correct the id.`,
      );
    if (cover < 0) {
      const nearest = nearestWord(
        unit.cover,
        covers.map(({ id }) => id),
      );
      throw new InputError(
        `${place}: ${quote(unit.cover)} is no land use, and is not under hru.covers. Did you mean ${quote(nearest)}?`,
      );
    }
    const { lon, lat, elevation_m } = ordered[index];
    const soil = unit.soil === undefined ? soilOfCover[cover] : findSoil(soils, unit.soil, place);
    const ground = { lon, lat, elevationM: unit.elevation_m ?? elevation_m, tilt: 0, aspectDeg: 0 };
    if (unit.area_ha > 0)
      pieces[index].push({
        ...ground,
        cover,
        soil,
        areaM2: 1e4 * unit.area_ha,
        slope: unit.slope,
        slopeLengthM: unit.slope_length_m,
      });
  });
  return mapAll([...ordered.entries()], async ([index, row]) => {
    if (pieces[index].length === 0)
      throw new InputError(`${row.place}: hru.units gives sub-basin ${quote(row.subbasin)} no land. Add its units.`);
    return {
      id: row.subbasin,
      next: indexOf.get(row.downstream ?? "") ?? -1,
      lengthM: row.length_m,
      slope: row.slope,
      widthM: (upstreamAreaM2) => row.width_m ?? channelWidthM(upstreamAreaM2, widthLaw),
      depthM: row.depth_m,
      roughness: row.roughness,
      bedConductivityMmH: row.bed_conductivity_mm_h,
      pieces: pieces[index],
    };
  });
}

/** The index of the sub-basin at whose outlet each gauge stands. */
export async function subbasinsOfGauges(ordered: readonly SubbasinRow[], gauges: readonly Place[]): Promise<number[]> {
  const stranger = ordered.find(
    ({ gauge }) => gauge !== undefined && gauges.length > 0 && !gauges.some(({ id }) => id === gauge),
  );
  if (stranger)
    throw new InputError(
      `${stranger.place}: there is no gauge ${quote(stranger.gauge ?? "")}. The study has ${listSome(gauges.map(({ id }) => quote(id)))}.`,
    );
  return mapAll(gauges, async ({ id }) => {
    const named = [...ordered.keys()].filter((index) => ordered[index].gauge === id);
    if (named.length === 1) return named[0];
    throw new InputError(
      `Gauge ${quote(id)} stands in ${named.length} rows of hru.subbasins. Put it in the gauge column of the one that it measures.`,
    );
  });
}
