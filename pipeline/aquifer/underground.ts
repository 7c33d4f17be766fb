/** What the groundwater needs of the mesh. Cells here are still the mesh's triangles. */
import { InputError } from "../../model/core/errors.js";
import type { AquiferSetup, FixedHead } from "../../model/land/aquifer/setup.js";
import { formatLonLat, type LonLat } from "../../model/terrain/geo/earth.js";
import { describeBounds, type Raster, smoothValueAt, valueAt } from "../../model/terrain/geo/raster.js";
import type { Inputs } from "../prepare/inputs.js";
import type { AquiferSettings } from "./keys.js";
import type { Layers } from "./layers.js";
import { levelOf, type Network } from "./network.js";
import { edgeKey } from "./nodes.js";
import { between, distanceToLine, isInside, type Point } from "./plane.js";
import type { TriangleMesh } from "./triangulate.js";

/** The outline may lie up to this share of a triangle's side from a shore. */
const SHORE_REACH = 0.3;

export function sampler(raster: Raster, key: string): (position: LonLat) => number {
  return (position) => {
    const smooth = smoothValueAt(raster, position);
    const value = Number.isNaN(smooth) ? valueAt(raster, position) : smooth;
    if (!Number.isNaN(value)) return value;
    throw new InputError(
      `${key} has no value at ${formatLonLat(position)}, inside aquifer.outline. It covers ${describeBounds(raster)}: check its CRS, or fill it.`,
    );
  };
}

export function fixedHeadsOf(
  settings: AquiferSettings,
  { shores }: Layers,
  mesh: TriangleMesh,
  groundAt: (point: Point) => number,
): FixedHead[] {
  const free = new Set([...mesh.edges.values()].filter(({ sides }) => sides.length === 1));
  return shores.flatMap(({ name, lines, rings }) => {
    const { level_m } = settings.fixed_heads[name];
    const touches = (point: Point): boolean =>
      isInside(rings, point) ||
      [...lines, ...rings].some((line) => distanceToLine(line, point) <= SHORE_REACH * settings.size_m);
    const along = [...free].filter(({ ends }) => ends.every((node) => touches(mesh.points[node])));
    if (along.length === 0)
      throw new InputError(
        `aquifer.fixed_heads.${name} runs along no part of the outline. Draw the outline up to it, or check its CRS.`,
      );
    return along.map((edge) => {
      free.delete(edge);
      const [{ triangle, distanceM }] = edge.sides;
      const middle = between(mesh.points[edge.ends[0]], mesh.points[edge.ends[1]], 0.5);
      return {
        cell: triangle,
        shape: edge.lengthM / distanceM,
        level: level_m === undefined ? groundAt(middle) : levelOf(level_m),
      };
    });
  });
}

/** Without underflow a drain is an inner boundary, as in Takeuchi eqs. 2 and 3. */
export function facesOf(
  { underflow }: AquiferSettings,
  mesh: TriangleMesh,
  { nodes }: Network,
  cellOf: Int32Array,
): AquiferSetup["faces"] {
  const cut = new Set(
    nodes.flatMap(({ reach }) =>
      underflow || reach?.banks.length !== 2 ? [] : edgeKey(reach.banks[0].cell, reach.banks[1].cell),
    ),
  );
  const inner = [...mesh.edges.values()].filter(
    ({ sides }) => sides.length === 2 && !cut.has(edgeKey(sides[0].triangle, sides[1].triangle)),
  );
  const [from, to] = [0, 1].map((side) => Int32Array.from(inner, ({ sides }) => cellOf[sides[side].triangle]));
  return { from, to, shape: Float64Array.from(inner, ({ lengthM, apartM }) => lengthM / apartM) };
}

export async function readStrata(
  { base, thickness_m, conductivity_factor }: AquiferSettings,
  inputs: Inputs,
  positions: readonly LonLat[],
  groundM: Float64Array,
): Promise<Pick<AquiferSetup, "baseM" | "conductivityFactor">> {
  const sampled = async (
    key: string,
    path: string,
    fault: string,
    holds: (value: number, cell: number) => boolean,
  ): Promise<Float64Array> => {
    const values = Float64Array.from(positions, sampler(await inputs.raster(key, path), key));
    const cell = values.findIndex((value, index) => !holds(value, index));
    if (cell < 0) return values;
    throw new InputError(`${key} is ${values[cell].toFixed(2)} at ${formatLonLat(positions[cell])}, ${fault}`);
  };
  return {
    baseM: base
      ? await sampled(
          "aquifer.base",
          base,
          "which is not below the ground. Give heights above the sea, not depths.",
          (heightM, cell) => heightM < groundM[cell],
        )
      : groundM.map((heightM) => heightM - thickness_m),
    conductivityFactor: conductivity_factor
      ? await sampled(
          "aquifer.conductivity_factor",
          conductivity_factor,
          "but must lie above 0 and below 1000. Declare the no-data value.",
          (factor) => factor > 0 && factor < 1000,
        )
      : groundM.map(() => 1),
  };
}
