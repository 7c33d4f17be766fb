/** Where a study's flood points lie on its rivers. */
import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { type Facility, FLOOD_POINT, POSITION_ERROR_M } from "../../model/terrain/facilities.js";
import { distanceM, formatLonLat } from "../../model/terrain/geo/earth.js";
import type { PlacedPoint, Terrain } from "../../model/terrain/terrain.js";
import { listSome } from "../findings.js";
import type { FloodSettings, PointSettings } from "./keys.js";

export interface PlacedFlood extends Pick<PlacedPoint, "id" | "cell" | "snap"> {
  settings: PointSettings;
}

type Named = Pick<PlacedPoint, "id" | "position">;

/** The gauge or outlet that a point names, or that stands at its place. Snapped apart, the gauge might miss the flood. */
function hostOf<Host extends Named>({ at }: PointSettings, hosts: readonly Host[]): Host | undefined {
  return hosts.find(({ id, position }) =>
    typeof at === "string" ? id === at : distanceM(position, at) <= POSITION_ERROR_M,
  );
}

/** The points that must be snapped for themselves. */
export function floodFacilities(
  floods: FloodSettings,
  gauges: readonly Place[],
  outlet?: Named["position"],
): Facility[] {
  const hosts = [
    ...gauges.map(({ id, lon, lat }): Named => ({ id, position: [lon, lat] })),
    ...(outlet ? [{ id: "outlet", position: outlet }] : []),
  ];
  return Object.entries(floods.points).flatMap(([id, point]) =>
    typeof point.at === "string" || hostOf(point, hosts)
      ? []
      : [{ kind: FLOOD_POINT, id, position: point.at, statedAreaKm2: point.area_km2, neededAreaKm2: 0 }],
  );
}

/** From upstream. */
export function placeFloods({ points }: FloodSettings, terrain: Terrain): PlacedFlood[] {
  const hosts = terrain.points.filter(({ kind }) => kind === "gauge" || kind === "outlet");
  const mouths = hosts.filter(({ cell }) => terrain.cells.downstream[cell] < 0);
  const outlet = new Set(mouths.map(({ cell }) => cell)).size === 1 ? mouths[0] : undefined;
  const problems: string[] = [];
  const placed = Object.entries(points).flatMap(([id, settings]) => {
    const { at } = settings;
    const own = terrain.points.find((point) => point.kind === FLOOD_POINT && point.id === id);
    const place = own ?? hostOf(settings, hosts) ?? (at === "outlet" ? outlet : undefined);
    if (place) return [{ id, settings, cell: place.cell, snap: place.snap }];
    problems.push(
      typeof at === "string"
        ? `floods.points.${id}.at is ${quote(at)}, which is no gauge and not the basin's one outlet. Give [lon, lat], or one of ${listSome(hosts.map((host) => quote(host.id)))}.`
        : `floods.points.${id} (${formatLonLat(at)}) lies outside the basin. Correct its position, or move terrain.outlet below it.`,
    );
    return [];
  });
  placed.sort((a, b) => a.cell - b.cell);
  for (const [i, { id, cell }] of placed.entries())
    if (placed[i - 1]?.cell === cell)
      problems.push(`floods.points.${placed[i - 1].id} and ${id} lie at one place on the river. Keep one.`);
  if (problems.length > 0) throw new InputError(problems);
  return placed;
}
