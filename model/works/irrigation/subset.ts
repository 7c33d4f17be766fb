import type { Cells } from "../../terrain/cells.js";
import { cellsAbove } from "../../terrain/subset.js";
import { juniorsOf, type Works } from "./works.js";

/**
 * The cells that the flow at `mouths` depends on, and the works among them. Canals and release rules tie cells
 * together that no river does, so a district is kept whole or not at all, with its weirs and all above them.
 */
export function selectInfluence(
  cells: Cells,
  works: Works,
  mouths: readonly number[],
  /** Other groups of cells that are kept whole or not at all. */
  ties: readonly (readonly number[])[] = [],
): { kept: number[]; works: Works } {
  const systems = works.districts.map((district, index) => [
    ...district.cells,
    ...works.weirs.flatMap(({ cell, district: fed }) => (fed === index && cell >= 0 ? [cell] : [])),
    ...works.reservoirs.flatMap(({ cell, serves }) => (works.weirs[serves]?.district === index ? [cell] : [])),
  ]);
  const { ponds = [] } = works;
  const seniorities = works.weirs.flatMap(({ cell }, weir) =>
    juniorsOf(cells, works.weirs, weir).map((junior) => [cell, works.weirs[junior].cell]),
  );
  const groups = [
    ...systems,
    ...ties,
    ...seniorities,
    ...ponds.map(({ cell, served }) => [cell, ...served.map(([own]) => own)]),
  ];
  let kept = cellsAbove(cells, mouths);
  for (let before = 0; before < kept.length; ) {
    before = kept.length;
    const inside = new Set(kept);
    kept = cellsAbove(cells, [...kept, ...groups.filter((system) => system.some((cell) => inside.has(cell))).flat()]);
  }

  const newCell = new Map(kept.map((cell, index) => [cell, index]));
  const renumber = (cell: number): number => newCell.get(cell) ?? -1;
  const districts = works.districts.filter((_, index) => newCell.has(systems[index][0]));
  const weirs = works.weirs.filter(({ district }) => districts.includes(works.districts[district]));
  return {
    kept,
    works: {
      ...works,
      districts: districts.map((district) => ({ ...district, cells: district.cells.map(renumber) })),
      ponds: works.ponds
        ?.filter(({ cell }) => newCell.has(cell))
        .map((pond) => ({
          ...pond,
          cell: renumber(pond.cell),
          served: pond.served.map(([cell, share]) => [renumber(cell), share]),
        })),
      weirs: weirs.map((weir) => ({
        ...weir,
        cell: renumber(weir.cell),
        district: districts.indexOf(works.districts[weir.district]),
      })),
      reservoirs: works.reservoirs
        .filter(({ cell }) => newCell.has(cell))
        .map((dam) => ({ ...dam, cell: renumber(dam.cell), serves: weirs.indexOf(works.weirs[dam.serves]) })),
    },
  };
}
