import { quote } from "../../loaders/text.js";
import { sum } from "../../model/core/sums.js";
import { formatLonLat } from "../../model/terrain/geo/earth.js";
import { lonLatToGrid, pixelAt, type Raster, valueAt } from "../../model/terrain/geo/raster.js";
import type { PlacedPoint, Terrain } from "../../model/terrain/terrain.js";
import {
  bankOf,
  type Cover,
  cellsCrossed,
  claimCells,
  coverOf,
  nearestPaddies,
  orderCells,
} from "../../model/works/irrigation/districts.js";
import { type District, paddyAreaM2 } from "../../model/works/irrigation/works.js";
import { type Findings, listSome } from "../findings.js";
import type { Facilities, System } from "./facilities.js";
import { toSchedule } from "./link-reservoirs.js";

/** Less of an outline than this beyond the basin is taken for the roughness of the divide. */
const MIN_OUTSIDE_SHARE = 0.03;
/** Mapped and stated paddies that differ by more than this ratio are reported. */
const DOUBTFUL_AREA_RATIO = 1.25;

export function placedIntake({ points }: Terrain, id: string): PlacedPoint | undefined {
  return points.find((point) => point.id === id && (point.kind === "weir" || point.kind === "pump"));
}

/** Turns the systems that touch the basin into districts, and reports all that cannot be. */
export function linkDistricts(
  { systems, looseAreas, looseCanals }: Facilities,
  terrain: Terrain,
  dem: Raster,
  findings: Findings,
): { district: District; system: System }[] {
  const { cells } = terrain;
  const covers = systems.map(({ polygons }) => coverOf(terrain, polygons));
  const claims = claimCells(cells, covers);
  const taken = new Set(claims.flat());

  const linked = systems.flatMap((system, index) => {
    const placed = system.intakes.map(({ id }) => placedIntake(terrain, id));
    const places = system.intakes.map(({ at }, i) => placed[i]?.snap.position ?? at);
    let own = claims[index];
    if (system.polygons.length === 0 && system.area_ha) {
      const [{ pump }] = system.intakes;
      const highestM = pump || !placed[0] ? Number.POSITIVE_INFINITY : valueAt(dem, places[0]);
      const bank = system.bank && placed[0] && bankOf(terrain, placed[0].cell);
      const suits = (cell: number): boolean =>
        !taken.has(cell) && cells.elevationM[cell] <= highestM && (!bank || bank(cell) === system.bank);
      const wantedM2 = 1e4 * (system.area_ha - (system.outside_ha ?? 0));
      own = wantedM2 > 0 ? nearestPaddies(cells, places[0], wantedM2, suits) : [];
      for (const cell of own) taken.add(cell);
    }
    const paddyM2 = paddyAreaM2(cells, { cells: own });
    const drawsInside = placed.some(Boolean);
    const outsideM2 = outsidePaddiesM2(system, covers[index], paddyM2);
    if (paddyM2 === 0 && !(drawsInside && outsideM2 > 0)) {
      const message = `District ${quote(system.id)} is left out: ${whyEmpty(system, covers[index], own)}`;
      if (system.listed || system.intakes.some(({ listed }) => listed)) findings.problems.push(message);
      else if (drawsInside || own.length > 0) findings.warn(message);
      return [];
    }
    reportIntakes(system, placed, terrain, findings);
    reportArea(system, paddyM2, outsideM2, findings);
    const district: District = {
      id: system.id,
      cells: paddyM2 > 0 ? orderCells(cells, own, places, cellsCrossed(terrain, system.canals)) : [],
      outsideM2,
      efficiency: system.efficiency,
      requirementMmD: system.requirement_mm_d,
      canalM3s: system.canal_m3s === undefined ? undefined : toSchedule(system.canal_m3s),
      wellsM3s: system.wells_m3s,
    };
    return [{ district, system }];
  });

  const areas = looseAreas.filter(({ shape }) => coverOf(terrain, shape).cellM2.size > 0).map(({ id }) => quote(id));
  if (areas.length > 0)
    findings.warn(
      `No intake could be linked to the area ${listSome(areas)}, whose paddies draw from their own streams. ` +
        "Give it the system of a weir, or raise irrigation.gis.link_radius_m.",
    );
  const canals = looseCanals.filter(({ shape }) => cellsCrossed(terrain, shape[0]).size > 0).map(({ id }) => quote(id));
  if (canals.length > 0)
    findings.warn(
      `The canal ${listSome(canals)} leads to no intake. Give it the system of a weir, or raise irrigation.gis.link_radius_m.`,
    );
  return linked;
}

/** Beyond the basin there is no land use, so the outline there is taken to be as rich in paddies as it is inside. */
function outsidePaddiesM2({ outside_ha, area_ha }: System, { cellM2, outsideM2 }: Cover, paddyM2: number): number {
  if (outside_ha !== undefined) return 1e4 * outside_ha;
  const insideM2 = sum(cellM2.values());
  const share = outsideM2 / (outsideM2 + insideM2);
  if (!(share > MIN_OUTSIDE_SHARE)) return 0;
  if (area_ha) return 1e4 * area_ha * share;
  return outsideM2 * (share > 1 - MIN_OUTSIDE_SHARE ? 1 : Math.min(1, paddyM2 / insideM2));
}

function whyEmpty({ id, polygons, area_ha, intakes }: System, cover: Cover, own: readonly number[]): string {
  if (polygons.length === 0 && !area_ha)
    return `no area is linked to ${listSome(intakes.map((intake) => quote(intake.id)))}. Give irrigation.districts.${id} a polygon or an area_ha.`;
  if (polygons.length === 0)
    return "no free irrigated paddy lies below its weir. Check land_use, its bank and the weir's position.";
  if (cover.cellM2.size === 0) return "neither its area nor its weirs lie in the basin. Check their positions.";
  if (own.length === 0) return "other districts have all its cells. Use smaller cells, or join it to one of them.";
  return "its cells have no irrigated paddy. Check land_use.";
}

function reportIntakes(
  system: System,
  placed: readonly (PlacedPoint | undefined)[],
  { grid, cellOfPixel }: Terrain,
  { warn }: Findings,
): void {
  system.intakes.forEach(({ id, at, outside }, i) => {
    if (outside && cellOfPixel[pixelAt(grid, ...lonLatToGrid(grid, at))] >= 0)
      warn(
        `The intake ${quote(id)} lies in the basin, but "outside" makes it bring in water from beyond. Remove that key, unless this is meant.`,
      );
    if (placed[i] || outside) return;
    warn(
      `The intake ${quote(id)} (${formatLonLat(at)}) lies outside the basin, so its river is taken never to run short. ` +
        `If that is meant, set irrigation.weirs.${id}.outside to true.`,
    );
  });
}

function reportArea(system: System, insideM2: number, outsideM2: number, { warn }: Findings): void {
  const hectares = (insideM2 + outsideM2) / 1e4;
  if (system.outside_ha === undefined && outsideM2 > insideM2)
    warn(
      `Most of district ${quote(system.id)} lies outside the basin, with an estimated ${Math.round(outsideM2 / 1e4)} ha of paddies. ` +
        `Check its outline, or set irrigation.districts.${system.id}.outside_ha.`,
    );
  if (system.area_ha && Math.max(hectares / system.area_ha, system.area_ha / hectares) > DOUBTFUL_AREA_RATIO)
    warn(
      `District ${quote(system.id)} states ${system.area_ha} ha, but land_use gives it ${Math.round(hectares)} ha of paddies, which are used.`,
    );
}
