import { InputError } from "../../model/core/errors.js";
import type { ReadOptions } from "../source.js";
import { createNumberReader } from "../table/numbers.js";
import { forEveryRow, type Sheet } from "../table/sheet.js";
import { quote } from "../text.js";
import {
  type Attribute,
  type AttributeTable,
  attributeOf,
  LAYOUT_NAMES,
  LAYOUTS,
  type Layout,
  WATER_CONTENT,
} from "./layouts.js";

/** SEIMS writes a soil on one row, with its layers' values joined by hyphens. */
const BETWEEN_LAYERS = /(?<=\d)-(?=[\d.])/;

/** A program that holds a column with blanks as numbers writes the id 3 as 3.0. */
const WHOLE_WITH_POINT = /^(\d+)\.0$/;

function locate(sheet: Sheet, layout: Layout, options: ReadOptions): Map<string, number> {
  const columns = new Map<string, number>();
  const ignored = sheet.headings.filter((heading, index) => {
    const name = attributeOf(layout, heading);
    if (!name) return heading !== "";
    if (columns.has(name)) throw new InputError(`${sheet.name}: two columns give ${name}. Remove or rename one.`);
    columns.set(name, index);
    return false;
  });
  const absent = Object.entries<Attribute>(LAYOUTS[layout]).flatMap(([name, { required }]) =>
    required && !columns.has(name) ? name : [],
  );
  if (absent.length > 0)
    throw new InputError(
      `${sheet.name}: there is no column ${absent.join(" or ")}, which ${LAYOUT_NAMES[layout]} needs. Add it.`,
    );
  if (ignored.length > 0)
    options.warn?.(
      `${sheet.name}: ignored the unknown column${ignored.length > 1 ? "s" : ""} ${ignored.map(quote).join(", ")}.`,
    );
  return columns;
}

/** A row of the file as one row for each layer that its depths list. */
function layersOf(
  cells: readonly string[],
  depth: number,
  numeric: readonly number[],
  place: string,
): (readonly string[])[] {
  const count = cells[depth].split(BETWEEN_LAYERS).length;
  if (count === 1) return [cells];
  const lists = cells.map((cell, column) =>
    numeric.includes(column) && cell ? cell.split(BETWEEN_LAYERS) : undefined,
  );
  const odd = lists.find((list) => list && list.length !== count);
  if (odd)
    throw new InputError(
      `${place}: ${quote(odd.join("-"))} has ${odd.length} values for ${count} layers. Give one for each.`,
    );
  return Array.from({ length: count }, (_, layer) => cells.map((cell, column) => lists[column]?.[layer] ?? cell));
}

function faultOf(
  name: string,
  value: string | number | undefined,
  { range, zero, required }: Attribute,
): string | undefined {
  if (value === undefined) return required ? `${name} is blank. Fill it in.` : undefined;
  if (!range || typeof value !== "number") return undefined;
  const excluded = range[0] === 0 && !zero;
  if (value <= range[1] && (excluded ? value > 0 : value >= range[0])) return undefined;
  return `${name} is ${value}, but must lie ${excluded ? "above 0 and up" : `from ${range[0]}`} to ${range[1]}. Check its unit.`;
}

/** Reads soils, sub-basins or units, and reports every faulty row at once. */
export function readAttributes(sheet: Sheet, layout: Layout, options: ReadOptions): AttributeTable {
  const columns = locate(sheet, layout, options);
  const specOf = (name: string): Attribute => (LAYOUTS[layout] as Record<string, Attribute>)[name] ?? WATER_CONTENT;
  const numeric = [...columns].flatMap(([name, column]) => (specOf(name).range ? column : []));
  const depth = columns.get("depth_mm");
  const layered: Sheet = {
    ...sheet,
    forEachRow: (visit) =>
      sheet.forEachRow((cells, line) => {
        const rows = depth === undefined ? [cells] : layersOf(cells, depth, numeric, `${sheet.name}, line ${line}`);
        for (const row of rows) visit(row, line);
      }),
  };
  const readNumber = createNumberReader(layered, numeric, options);
  const rows: AttributeTable["rows"] = [];
  forEveryRow(layered, (cells, line) => {
    const place = `${sheet.name}, line ${line}`;
    const values = [...columns].flatMap(([name, column]) => {
      const value = specOf(name).range
        ? readNumber(cells, column, line)
        : cells[column]?.replace(WHOLE_WITH_POINT, "$1");
      return !cells[column] || Number.isNaN(value) ? [] : [[name, value] as const];
    });
    const row = Object.fromEntries(values);
    const faults = [...columns.keys()].flatMap((name) => faultOf(name, row[name], specOf(name)) ?? []);
    if (faults.length > 0) throw new InputError(faults.map((fault) => `${place}: ${fault}`));
    rows.push({ place, ...row });
  });
  if (rows.length === 0) throw new InputError(`${sheet.name} has headings and no rows. Fill it in, or copy it again.`);
  const order = Object.keys(LAYOUTS[layout]);
  return {
    layout,
    columns: [
      ...order.filter((name) => columns.has(name)),
      ...[...columns.keys()].filter((name) => !order.includes(name)),
    ],
    rows,
  };
}
