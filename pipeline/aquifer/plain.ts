import { InputError } from "../../model/core/errors.js";
import type { PlainRecord } from "../../model/land/aquifer/recorder.js";
import type { AquiferSetup } from "../../model/land/aquifer/setup.js";
import { accumulateAreas, allocateCells, LAND_USES } from "../../model/terrain/cells.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { Maps } from "../feature.js";
import { shadeRelief } from "../maps/relief.js";
import { boundsAround, roundPosition } from "../maps/shapes.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import { coverTriangles } from "./cover.js";
import type { AquiferStudy } from "./keys.js";
import { readLayers } from "./layers.js";
import { layNetwork } from "./network.js";
import { type Point, tiltOf } from "./plane.js";
import { placePoints } from "./points.js";
import { chooseHosts, orderDownhill, routeSurface } from "./spill.js";
import { triangulate } from "./triangulate.js";
import { facesOf, fixedHeadsOf, readStrata, sampler } from "./underground.js";

export interface AquiferRun extends Run {
  prepared: Prepared & { study: AquiferStudy; terrain: { aquifer?: AquiferSetup } };
  plain?: PlainRecord;
}

export async function meshPlain(step: Maps<AquiferStudy>): Promise<AquiferRun["prepared"]["terrain"]> {
  const { study, inputs, dem, landUse, gauges, findings } = step;
  const settings = study.aquifer;
  if (!settings)
    throw new InputError("model: aquifer needs the key aquifer, with an outline at least. See docs/models/aquifer.md.");
  const layers = await readLayers(settings, inputs);
  const { toLonLat } = layers.plane;
  const borders = [...layers.blocks, ...layers.landUse].flatMap(({ rings }) => rings);
  const mesh = triangulate(layers.outline, [...layers.drains.map(({ line }) => line), ...borders], settings.size_m);
  const heightAt = sampler(dem, "terrain.dem");
  const groundAt = (point: Point): number => heightAt(toLonLat(point));
  const groundM = Float64Array.from(mesh.triangles, ({ centroid }) => groundAt(centroid));
  const network = layNetwork(settings, layers, mesh, groundAt, findings.warn);
  chooseHosts(network, mesh);
  const fixedHeads = fixedHeadsOf(settings, layers, mesh, groundAt);
  const { shares, blockOf } = coverTriangles(mesh, layers, dem, landUse);
  const { spillsTo, downstream } = routeSurface(network, mesh, {
    groundM,
    blockOf,
    ashore: new Set(fixedHeads.map(({ cell }) => cell)),
  });

  const order = orderDownhill(downstream);
  const cellOf = new Int32Array(order.length);
  const cells = allocateCells(order.length);
  for (const [cell, triangle] of order.entries()) cellOf[triangle] = cell;
  for (const [cell, triangle] of order.entries()) {
    const { corners, areaM2, centroid } = mesh.triangles[triangle];
    const points = corners.map((node) => mesh.points[node]);
    [cells.lon[cell], cells.lat[cell]] = toLonLat(centroid);
    [cells.slope[cell], cells.aspectDeg[cell]] = tiltOf(points, points.map(groundAt));
    cells.hillslopeGradient[cell] = cells.slope[cell];
    cells.areaM2[cell] = areaM2;
    cells.elevationM[cell] = groundM[triangle];
    cells.downstream[cell] = cellOf[downstream[triangle]] ?? -1;
    for (const use of LAND_USES) cells.landUse[use][cell] = shares[triangle][use];
  }
  accumulateAreas(cells);
  const renumbered = <Item extends { cell: number }>(item: Item): Item => ({ ...item, cell: cellOf[item.cell] });
  const nodes = network.nodes.map(({ host, reach, ...node }) => ({
    ...node,
    host: cellOf[host],
    reach: reach && { ...reach, banks: reach.banks.map(renumbered) },
  }));
  for (const { host, reach, bedM } of nodes) {
    if (!reach) continue;
    cells.channelLengthM[host] = reach.lengthM;
    cells.channelWidthM[host] = reach.widthM;
    cells.channelSlope[host] = (bedM - reach.endBedM) / reach.lengthM;
  }
  const aquifer: AquiferSetup = {
    faces: facesOf(settings, mesh, network, cellOf),
    ...(await readStrata(
      settings,
      inputs,
      order.map((_, cell) => [cells.lon[cell], cells.lat[cell]]),
      cells.elevationM,
    )),
    fixedHeads: fixedHeads.map(renumbered),
    nodes,
    spillsTo: Int32Array.from(order, (triangle) => spillsTo[triangle]),
    drainStepMinutes: settings.drain_step_min,
  };
  const placeOf = (node: number): LonLat => roundPosition(toLonLat(mesh.points[node]));
  const outline = mesh.rings.map((ring) => ring.map(placeOf));
  const bounds = boundsAround(outline);
  const rivers = nodes.flatMap(({ position, host, reach }) =>
    reach
      ? {
          line: [position, nodes[reach.next].position].map(roundPosition),
          areaKm2: Number((cells.upstreamAreaM2[host] / 1e6).toPrecision(3)),
        }
      : [],
  );
  return {
    cells,
    aquifer,
    description: `${cells.count} triangles`,
    points: await placePoints(aquifer, cells, gauges, study.terrain.snap_radius_m),
    squares: order.map(() => ""),
    shapes: {
      bounds,
      outline,
      rivers,
      squares: order.map((triangle) => mesh.triangles[triangle].corners.map(placeOf)),
      relief: shadeRelief(dem, bounds),
    },
  };
}
