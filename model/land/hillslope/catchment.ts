import { cellsAbove, selectCells } from "../../terrain/subset.js";
import type { SlopeGround } from "./assemble.js";
import { sectionsOf } from "./distributed.js";
import { allocateElements } from "./elements.js";

/** The largest catchment whose distributed run has at most `limit` sections, or else the smallest. */
export function catchmentWithin({ elements, subbasins }: SlopeGround, limit: number): SlopeGround {
  const sections = new Float64Array(subbasins.count);
  for (const [element, subbasin] of elements.subbasin.entries())
    sections[subbasin] += sectionsOf(elements.lengthM[element]);
  for (const [subbasin, below] of subbasins.downstream.entries()) if (below >= 0) sections[below] += sections[subbasin];
  const rising = [...sections.keys()].sort((a, b) => sections[a] - sections[b]);
  const kept = cellsAbove(subbasins, [rising.findLast((subbasin) => sections[subbasin] <= limit) ?? rising[0]]);

  const keptAs = Int32Array.from(sections, (_, subbasin) => kept.indexOf(subbasin));
  const members = Int32Array.from(elements.next.keys()).filter((element) => keptAs[elements.subbasin[element]] >= 0);
  const part = allocateElements(members.length);
  const indexOf = new Int32Array(elements.count);
  for (const [index, element] of members.entries()) indexOf[element] = index;
  for (const [index, element] of members.entries()) {
    for (const key of ["lengthM", "widthM", "sine", "upslopeM2"] as const) part[key][index] = elements[key][element];
    part.subbasin[index] = keptAs[elements.subbasin[element]];
    part.next[index] = indexOf[elements.next[element]] ?? -1;
  }
  return { elements: part, subbasins: selectCells(subbasins, kept) };
}
