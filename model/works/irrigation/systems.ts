/** Yoshida 3.2.2.1: facilities are grouped into systems, and each beneficiary area is given to one. */
import CheapRuler from "cheap-ruler";
import type { LonLat } from "../../terrain/geo/earth.js";
import { boxOf, gridOver, overlap } from "../../terrain/geo/footprint.js";
import { groundSizeM, lonLatToGrid, pixelAt } from "../../terrain/geo/raster.js";
import { type Line, type Polygon, rasterizeLines, rasterizePolygons } from "../../terrain/geo/rasterize.js";

/** An intake, whose one line is a single point, or a canal. */
export interface Member {
  id: string;
  lines: readonly Line[];
  system?: string;
}

const isIntake = ({ lines }: Member): boolean => lines[0].length === 1;

function distanceToLineM(position: LonLat, line: Line): number {
  const ruler = new CheapRuler(position[1], "meters");
  return ruler.distance(
    position,
    line.length === 1 ? line[0] : ruler.pointOnLine(line as [number, number][], position).point,
  );
}

/** Canals that merely cross are not joined: an end of one must lie on the other. */
function endsOn(a: Member, b: Member, radiusM: number): boolean {
  return a.lines.some((line) =>
    [line[0], line[line.length - 1]].some((end) => b.lines.some((other) => distanceToLineM(end, other) <= radiusM)),
  );
}

/**
 * Each member's system. One that states none joins those that it touches, and an intake that touches none starts a
 * system with its own id. A canal that leads to no intake is left without.
 */
export function groupSystems(members: readonly Member[], radiusM: number): (string | undefined)[] {
  const systems = members.map(({ system }) => system);
  const boxes = members.map(({ lines }) => boxOf(lines.flat(), radiusM));
  const loose = new Set([...members.keys()].filter((index) => systems[index] === undefined));
  const spread = (front: number[]): void => {
    for (const from of front) {
      for (const to of loose) {
        const a = members[from];
        const b = members[to];
        if (!overlap(boxes[from], boxes[to]) || (isIntake(a) && isIntake(b))) continue;
        if (!endsOn(a, b, radiusM) && !endsOn(b, a, radiusM)) continue;
        systems[to] = systems[from];
        loose.delete(to);
        front.push(to);
      }
    }
  };
  spread([...members.keys()].filter((index) => !loose.has(index)));
  for (const index of loose) {
    if (!isIntake(members[index])) continue;
    systems[index] = members[index].id;
    loose.delete(index);
    spread([index]);
  }
  return systems;
}

/**
 * The system with the most canal inside an area. An intake inside it counts as a short piece. If nothing lies inside,
 * the system that comes within `radiusM` is taken.
 */
export function systemOfArea(
  polygons: readonly Polygon[],
  members: readonly Member[],
  radiusM: number,
): string | undefined {
  const outline = polygons.flat();
  const box = boxOf(outline.flat(), radiusM);
  const near = members.filter(({ lines, system }) => system !== undefined && overlap(box, boxOf(lines.flat())));
  const grid = gridOver(boxOf(outline.flat()));
  const inside = rasterizePolygons(grid, polygons);
  const lengthsM = new Map<string | undefined, number>();
  for (const member of near) {
    const pixels = isIntake(member)
      ? (inside[pixelAt(grid, ...lonLatToGrid(grid, member.lines[0][0]))] ?? 0)
      : rasterizeLines(grid, member.lines).reduce((sum, marked, pixel) => sum + marked * inside[pixel], 0);
    if (pixels > 0) lengthsM.set(member.system, (lengthsM.get(member.system) ?? 0) + pixels * groundSizeM(grid)[0]);
  }
  if (lengthsM.size > 0) return [...lengthsM].reduce((most, entry) => (entry[1] > most[1] ? entry : most))[0];
  const within = (lines: readonly Line[], others: readonly Line[]): boolean =>
    lines.some((line) => line.some((point) => others.some((other) => distanceToLineM(point, other) <= radiusM)));
  return near.find(({ lines }) => within(lines, outline) || within(outline, lines))?.system;
}
