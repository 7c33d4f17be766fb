import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import type { AquiferSetup } from "../../model/land/aquifer/setup.js";
import type { Cells } from "../../model/terrain/cells.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import { mapAll } from "../findings.js";
import { nearest } from "./plane.js";

/** A gauge stands at the nearest node of a drain. Without gauges, the outlets serve, or else the lowest triangle. */
export async function placePoints(
  { nodes }: AquiferSetup,
  cells: Cells,
  gauges: readonly Place[],
  radiusM: number,
): Promise<PlacedPoint[]> {
  const snapped = (cell: number, from: LonLat, position: LonLat): Pick<PlacedPoint, "cell" | "position" | "snap"> => ({
    cell,
    position: from,
    snap: { pixel: -1, position, movedM: distanceM(from, position), areaKm2: cells.upstreamAreaM2[cell] / 1e6 },
  });
  if (gauges.length > 0)
    return mapAll(gauges, async ({ id, lon, lat, area_km2 }) => {
      const node = nearest(nodes, ({ position }) => distanceM([lon, lat], position));
      if (!node || distanceM([lon, lat], node.position) > radiusM)
        throw new InputError(
          `Gauge ${quote(id)} lies over ${radiusM} m from every drain. Correct its position, or remove it.`,
        );
      return {
        kind: "gauge",
        id,
        statedAreaKm2: area_km2 ?? undefined,
        ...snapped(node.host, [lon, lat], node.position),
      };
    });
  const lowest = nearest([...cells.lon.keys()], (cell) => cells.elevationM[cell]) ?? 0;
  const outlets =
    nodes.length > 0
      ? nodes.filter(({ reach }) => !reach)
      : [{ host: lowest, position: [cells.lon[lowest], cells.lat[lowest]] as const }];
  return outlets.map(({ host, position }, i) => ({
    kind: "outlet",
    id: outlets.length > 1 ? `outlet ${i + 1}` : "outlet",
    ...snapped(host, position, position),
  }));
}
