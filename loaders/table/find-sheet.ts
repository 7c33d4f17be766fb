import { InputError } from "../../model/core/errors.js";
import { layoutOf } from "../attributes/layouts.js";
import { isMeshHeading } from "../mesh/table.js";
import { looksLikeDate } from "./dates.js";
import { columnOf, isTimed } from "./headings.js";
import type { Rows } from "./rows.js";
import type { Sheet } from "./sheet.js";
import { statedUnit } from "./titles.js";
import { isBareName, isUnit, measureOf } from "./units.js";

/**
 * How much a row looks like headings: by the names that we know, of which two are needed. The other headings may be
 * stations if one names the date, or if the first is blank and stands above a date.
 */
function weigh({ head, separator }: Rows, index: number): number {
  const cells = head[index];
  const roles = cells.flatMap((cell) => (cell.length < 100 && (columnOf(cell) ?? isMeshHeading(cell))) || []);
  const below = head.slice(index + 1).find((row) => row.some(Boolean) && !isUnitRow(row)) ?? [];
  // Words in a title are no headings, so those split by spaces must match the row below.
  if (cells.filter(Boolean).length < (cells[0] === "" ? 1 : 2) || (separator === " " && below.length !== cells.length))
    return 0;
  const attributes = layoutOf(cells);
  if (attributes && !isTimed(cells)) return Math.max(roles.length, attributes.known);
  if (roles.includes("unit") && !roles.some((role) => role === "date" || role === "time" || role === "year")) return 0;
  if (roles.length > 1) return roles.length;
  if (roles[0] === true) return 1.5;
  if (isUnitRow(cells) || cells.some(looksLikeDate)) return 0;
  if (roles[0] === "date" || roles[0] === "time") return 1.25;
  return cells[0] === "" && looksLikeDate(below[0] ?? "") ? 1 : 0;
}

/** Units, or dashes for none, and no number or date. */
function isUnitRow(cells: readonly string[]): boolean {
  return (
    cells
      .slice(1)
      .some((cell) => isUnit(cell) && (cell !== "-" || cells.every((other) => other === "" || isUnit(other)))) &&
    cells.every((cell) => !/^[-+]?[\d.,]+$/.test(cell) && !looksLikeDate(cell))
  );
}

/** The first of these ways to split a file whose headings we know best, as a sheet. */
export function findSheet(candidates: readonly Rows[]): Sheet | undefined {
  let best: { rows: Rows; index: number; weight: number } | undefined;
  for (const rows of candidates) {
    for (let index = 0; index < rows.head.length; index++) {
      const weight = weigh(rows, index);
      if (weight > (best?.weight ?? 0)) best = { rows, index, weight };
    }
  }
  if (!best) return undefined;
  const { rows, index } = best;
  const { name, sheetName, dayZero, separator, commaFree, head } = rows;
  const units = head[index + 1] && isUnitRow(head[index + 1]) ? head[index + 1] : undefined;
  const above = head.slice(0, index).filter((row) => row.some(Boolean));
  // A unit that a title states goes to the bare headings that it suits. If it suits none, it is an unknown unit of theirs.
  const [stated = "", bare] = [statedUnit({ above }), head[index].filter(isBareName)];
  const suited = bare.filter((heading) => measureOf(`${heading} ${stated}`));
  const headings = head[index].map((heading, column) => {
    const unit = units?.[column] || ((suited.length > 0 ? suited : bare).includes(heading) ? stated : "");
    const role = columnOf(heading);
    const labels = role === "date" || role === "time" || role === "id" || role === "name";
    const bareUnit = unit.replace(/^[([]|[)\]]$/g, "");
    const repeated = heading.endsWith(`(${bareUnit})`) || heading.endsWith(`[${bareUnit}]`);
    return unit === "" || unit === "-" || repeated || labels || (column === 0 && !role)
      ? heading
      : `${heading} (${bareUnit})`;
  });
  return {
    name,
    sheetName,
    separator,
    commaFree,
    headings,
    above,
    dayZero,
    forEachRow(visit) {
      rows.forEachFrom(index + (units ? 2 : 1), (cells, line, isLast) => {
        if (isComment(cells, headings.length) || (cells[0] === head[index][0] && cells.join() === head[index].join()))
          return;
        if (cells.length !== headings.length) checkLength(`${name}, line ${line}`, cells, headings, isLast);
        visit(cells, line);
      });
    },
  };
}

/** A full row may begin with a station such as "#3". */
function isComment(cells: readonly string[], width: number): boolean {
  return cells[0].startsWith("#") && (cells.length !== width || cells.slice(1).every((cell) => cell === ""));
}

/** Empty cells beyond the last heading are harmless. Any other mismatch may have shifted the values. */
function checkLength(place: string, cells: string[], headings: readonly string[], isLast: boolean): void {
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  if (cells.length >= width && cells.slice(width).every((cell) => cell === "")) return;
  const mismatch = `${place}: the row has ${cells.length} cells under ${width} headings.`;
  if (cells.length > width)
    throw new InputError(`${mismatch} Put quotation marks around a cell that holds the separator.`);
  throw new InputError(
    isLast
      ? `${mismatch} The file looks cut off: fetch it again, or remove that line.`
      : `${mismatch} Add the missing cells, empty if there is no value, or remove the line.`,
  );
}
