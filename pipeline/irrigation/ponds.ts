/** Farm ponds (ため池) in bulk: from tables and layers to the ponds of each cell. */
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { sum } from "../../model/core/sums.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import { lonLatToGrid, pixelAt } from "../../model/terrain/geo/raster.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { type District, districtOfCells, type FarmPond } from "../../model/works/irrigation/works.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { IrrigationSettings } from "./keys.js";
import type { Item } from "./layers.js";

export interface ListedPond extends Record<"capacityM3" | "catchmentM2" | "servedM2", number> {
  name: string;
  at: LonLat;
}

/** Beyond its own cell, a pond serves paddies no farther than this. */
const REACH_M = 3000;

export async function readPonds(
  { ponds: paths = [] }: IrrigationSettings,
  mapped: readonly Item[],
  inputs: Inputs,
): Promise<ListedPond[]> {
  const given = (value: number | undefined, scale: number): number => (value ?? Number.NaN) * scale;
  const either = (first: number, second: number): number => (Number.isNaN(first) ? second : first);
  const tabulated = await mapAll(paths, async (path) =>
    (await inputs.attributes("irrigation.ponds", path, "ponds")).map(
      (row, index): ListedPond => ({
        name: row.name ?? row.id ?? `${inputs.nameOf(path)}, row ${index + 1}`,
        at: [row.lon, row.lat],
        capacityM3: either(given(row.capacity_m3, 1), given(row.capacity_1000m3, 1000)),
        catchmentM2: either(given(row.catchment_ha, 1e4), given(row.catchment_km2, 1e6)),
        servedM2: 1e4 * row.served_ha,
      }),
    ),
  );
  const ponds = [
    ...tabulated.flat(),
    ...mapped.map(({ id, name, shape, capacity_m3, catchment_ha, served_ha }) => ({
      name: name ?? id,
      at: shape[0][0][0],
      capacityM3: given(capacity_m3, 1),
      catchmentM2: given(catchment_ha, 1e4),
      servedM2: given(served_ha, 1e4),
    })),
  ];
  const lacking = ponds.filter(({ capacityM3, catchmentM2, servedM2 }) =>
    Number.isNaN(capacityM3 + catchmentM2 + servedM2),
  );
  if (lacking.length === 0) return ponds;
  const named = listSome(lacking.map(({ name }) => quote(name)));
  if (lacking.length === ponds.length)
    throw new InputError(`The farm pond ${named} lacks a value. Each needs capacity_m3, catchment_ha and served_ha.`);
  inputs.warn(`The farm pond ${named} lacks its capacity, catchment or served area, and is left out.`);
  return ponds.filter((pond) => !lacking.includes(pond));
}

/** A cell's ponds become one. It serves the nearest paddies that no other pond does, in its own district or in none. */
export function linkPonds(
  listed: readonly ListedPond[],
  { cells, grid, cellOfPixel }: Terrain,
  districts: readonly District[],
  warn: Warn,
): { ponds: FarmPond[]; count: number } {
  const byCell = new Map<number, ListedPond[]>();
  for (const pond of listed) {
    const cell = cellOfPixel[pixelAt(grid, ...lonLatToGrid(grid, pond.at))] ?? -1;
    if (cell >= 0) byCell.set(cell, [...(byCell.get(cell) ?? []), pond]);
  }
  const inside = [...byCell.values()].flat();
  if (inside.length < listed.length)
    warn(
      `${listed.length - inside.length} of the ${listed.length} farm ponds lie outside the basin, and are left out.`,
    );
  const districtOf = districtOfCells(cells.count, districts);
  const paddyM2 = cells.areaM2.map((m2, cell) => m2 * cells.landUse.paddy[cell]);
  const freeM2 = paddyM2.slice();
  const ponds = [...byCell].map(([cell, own]) => ({
    cell,
    capacityM3: sum(own.map((pond) => pond.capacityM3)),
    catchmentM2: sum(own.map((pond) => pond.catchmentM2)),
    served: [] as FarmPond["served"],
    wantedM2: sum(own.map((pond) => pond.servedM2)),
  }));
  const serve = (pond: (typeof ponds)[number], cell: number): void => {
    const m2 = Math.min(pond.wantedM2, freeM2[cell]);
    if (m2 > 0) pond.served.push([cell, m2 / paddyM2[cell]]);
    pond.wantedM2 -= m2;
    freeM2[cell] -= m2;
  };
  // Every pond has the first claim on its own cell.
  for (const pond of ponds) serve(pond, pond.cell);
  for (const pond of ponds.filter(({ wantedM2 }) => wantedM2 > 0)) {
    const awayM = (cell: number): number =>
      distanceM([cells.lon[cell], cells.lat[cell]], [cells.lon[pond.cell], cells.lat[pond.cell]]);
    const near = [...freeM2.keys()].filter(
      (cell) => freeM2[cell] > 0 && districtOf[cell] === districtOf[pond.cell] && awayM(cell) <= REACH_M,
    );
    for (const cell of near.sort((a, b) => awayM(a) - awayM(b))) serve(pond, cell);
  }
  const unplacedHa = sum(ponds.map(({ wantedM2 }) => wantedM2)) / 1e4;
  const statedHa = sum(inside.map(({ servedM2 }) => servedM2)) / 1e4;
  if (unplacedHa > 0.05 * statedHa)
    warn(
      `The farm ponds state ${Math.round(statedHa)} ha of paddies, but land_use has no free irrigated paddies within ${REACH_M / 1000} km for ${Math.round(unplacedHa)} ha of them. Those are not served.`,
    );
  const greedy = ponds.filter(({ cell, catchmentM2 }) => catchmentM2 > 1.25 * cells.upstreamAreaM2[cell]);
  if (greedy.length > 0)
    warn(
      `The farm pond ${listSome(greedy.flatMap(({ cell }) => byCell.get(cell) ?? []).map(({ name }) => quote(name)))} states more catchment than drains to its cell, and gets no more than that. Check its unit and position.`,
    );
  return { ponds: ponds.map(({ wantedM2: _, ...pond }) => pond), count: inside.length };
}
