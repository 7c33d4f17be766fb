import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Facility } from "../../model/terrain/facilities.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { boxOf, footprintM2 } from "../../model/terrain/geo/footprint.js";
import { boundsOf, type RasterGrid } from "../../model/terrain/geo/raster.js";
import type { Line, Polygon } from "../../model/terrain/geo/rasterize.js";
import { groupSystems, type Member, systemOfArea } from "../../model/works/irrigation/systems.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { nearestWord } from "../study/validate.js";
import {
  type DistrictSettings,
  type IrrigationSettings,
  LAYER_FIELDS,
  type LayerKind,
  type ReservoirSettings,
  type WeirSettings,
} from "./keys.js";
import { type Item, readLayer } from "./layers.js";
import { type ListedPond, readPonds } from "./ponds.js";

/** A facility from a layer, from the study, or from both. `listed` says that the study names it. */
export type Sited<Settings> = Settings & {
  id: string;
  at: LonLat;
  listed: boolean;
  layerId?: string;
  irrigates?: boolean;
};

/** One system of intakes and canals, with the areas that it serves. */
export interface System extends DistrictSettings {
  id: string;
  listed: boolean;
  intakes: Sited<WeirSettings>[];
  canals: Line[];
  polygons: Polygon[];
}

/** All that the study and its layers say, before there are cells. */
export interface Facilities {
  dams: Sited<ReservoirSettings>[];
  systems: System[];
  ponds: ListedPond[];
  /** What belongs to no system that has an intake. */
  looseCanals: Item[];
  looseAreas: Item[];
}

/** An intake this far beyond the DEM may still feed the basin. */
const MARGIN_M = 50_000;
/** A reservoir is seldom larger than this depth of runoff from its catchment. */
const FILLING_RUNOFF_M = 2;
const MIN_INTAKE_CATCHMENT_M2 = 1e6;

export async function readFacilities(
  settings: IrrigationSettings,
  inputs: Inputs,
  dem: RasterGrid,
  warn: Warn,
): Promise<Facilities> {
  const [west, south, east, north] = boundsOf(dem);
  const corners: LonLat[] = [
    [west, south],
    [east, north],
  ];
  const [dams, headworks, pumps, canals, areas, mappedPonds] = await mapAll(
    Object.keys(LAYER_FIELDS) as LayerKind[],
    (kind) =>
      readLayer(kind, settings.gis[kind], {
        inputs,
        near: boxOf(corners, kind === "dams" || kind === "ponds" ? 0 : MARGIN_M),
        warn,
      }),
  );
  const [reservoirs, weirs] = (await mapAll(
    [
      () => overlay("reservoirs", dams, settings.reservoirs, warn),
      () => overlay("weirs", [...headworks, ...pumps.map((pump) => ({ ...pump, pump: true }))], settings.weirs, warn),
    ],
    async (read) => read(),
  )) as [Sited<ReservoirSettings>[], Sited<WeirSettings>[]];
  // A weir that the study calls by its name takes that as its id, and so must all that refers to it.
  const renamed = new Map(weirs.map(({ layerId, id }) => [layerId, id]));
  for (const item of [...reservoirs, ...weirs, ...canals, ...areas] as Pick<Item, "system" | "serves">[]) {
    for (const key of ["system", "serves"] as const) item[key] &&= renamed.get(item[key]) ?? item[key];
  }
  const ponds = await readPonds(settings, mappedPonds, inputs);
  return { dams: reservoirs, ponds, ...assemble(settings, weirs, canals, areas) };
}

/** The study's entries add to the layer's features of the same id or name, or stand alone. */
function overlay<Settings extends { at?: LonLat }>(
  key: string,
  items: readonly Item[],
  listed: Record<string, Settings>,
  warn: Warn,
): Sited<Settings>[] {
  const counts = new Map<string, number>();
  const sited = items.map(({ shape, ...item }) => {
    counts.set(item.id, (counts.get(item.id) ?? 0) + 1);
    const id = counts.get(item.id) === 1 ? item.id : `${item.id} (${counts.get(item.id)})`;
    return { ...item, id, layerId: id, at: shape[0][0][0], listed: false } as unknown as Sited<Settings> & {
      name?: string;
    };
  });
  const problems = Object.entries(listed).flatMap(([id, entry]) => {
    if ((counts.get(id) ?? 0) > 1)
      warn(
        `Several features are called ${quote(id)}. irrigation.${key}.${id} applies to the first, and the next is "${id} (2)".`,
      );
    const feature = sited.find((item) => item.id === id) ?? sited.find((item) => !item.listed && item.name === id);
    if (feature) Object.assign(feature, entry, { id, listed: true });
    else if (entry.at) sited.push({ ...entry, id, at: entry.at, listed: true });
    else {
      const ids = [...counts.keys()];
      const hint = ids.length > 0 ? `, or use the id of a feature, such as ${quote(nearestWord(id, ids))}` : "";
      return [`irrigation.${key}.${id} has no position. Add "at: [lon, lat]"${hint}.`];
    }
    return [];
  });
  if (problems.length > 0) throw new InputError(problems);
  return sited;
}

function assemble(
  { gis, districts }: IrrigationSettings,
  weirs: readonly Sited<WeirSettings>[],
  canals: readonly Item[],
  areas: readonly Item[],
): Omit<Facilities, "dams" | "ponds"> {
  const named = new Set([...Object.keys(districts), ...[...canals, ...areas].map(({ system }) => system)]);
  const stated: Member[] = [
    ...weirs.map(({ id, at, system }) => ({ id, lines: [[at]], system: system ?? (named.has(id) ? id : undefined) })),
    ...canals.map(({ id, shape, system }) => ({ id, lines: shape[0], system })),
  ];
  const grouped = groupSystems(stated, gis.link_radius_m);
  const fed = new Set(grouped.slice(0, weirs.length) as string[]);
  const members = stated
    .map((member, i) => ({ ...member, system: grouped[i] }))
    .filter(({ system }) => fed.has(system as string));
  const systemOfCanal = grouped.slice(weirs.length);
  const systemOfAreas = areas.map(({ system, shape }) => system ?? systemOfArea(shape, members, gis.link_radius_m));

  const unfed = Object.keys(districts).filter((id) => !fed.has(id));
  if (unfed.length > 0) {
    const known = fed.size > 0 ? ` The systems are ${listSome([...fed])}.` : "";
    throw new InputError(
      unfed.map((id) => `irrigation.districts.${id} has no weir. Give a weir that id, or "system: ${id}".${known}`),
    );
  }
  const systems = [...new Set([...Object.keys(districts), ...fed])].map((id): System => {
    const own = areas.filter((_, i) => systemOfAreas[i] === id);
    const listed = Object.hasOwn(districts, id) ? districts[id] : undefined;
    const whole = own.length > 0 && own.every(({ area_ha }) => area_ha);
    return {
      area_ha: whole ? own.reduce((sum, { area_ha = 0 }) => sum + area_ha, 0) : undefined,
      ...listed,
      id,
      listed: listed !== undefined,
      intakes: weirs.filter((_, i) => grouped[i] === id),
      canals: canals.filter((_, i) => systemOfCanal[i] === id).flatMap(({ shape }) => shape[0]),
      polygons: listed?.polygon ? [[listed.polygon]] : own.flatMap(({ shape }) => shape),
    };
  });
  return {
    systems,
    looseCanals: canals.filter((_, i) => !fed.has(systemOfCanal[i] as string)),
    looseAreas: areas.filter((_, i) => !fed.has(systemOfAreas[i] as string)),
  };
}

/** The facilities as points for the terrain to place, each with the least catchment that could feed it. */
export function riverPointsOf({ dams, systems }: Facilities): Facility[] {
  const point = (kind: string, { id, at, area_km2 }: Sited<{ area_km2?: number }>, neededM2: number): Facility => ({
    kind,
    id,
    position: at,
    statedAreaKm2: area_km2 || undefined,
    neededAreaKm2: neededM2 / 1e6,
  });
  return [
    ...dams.map((dam) => point("dam", dam, (dam.capacity_m3 ?? 0) / FILLING_RUNOFF_M)),
    ...systems.flatMap(({ intakes, area_ha, polygons }) => {
      const servedM2 = area_ha ? 1e4 * area_ha : footprintM2(polygons);
      return intakes
        .filter(({ outside }) => !outside)
        .map((intake) =>
          point(intake.pump ? "pump" : "weir", intake, Math.max(MIN_INTAKE_CATCHMENT_M2, servedM2 / intakes.length)),
        );
    }),
  ];
}
