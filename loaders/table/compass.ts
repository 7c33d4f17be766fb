import { InputError } from "../../model/core/errors.js";
import { quote } from "../text.js";
import type { NumberReader } from "./numbers.js";
import type { Sheet } from "./sheet.js";
import { DEGREES_PER_POINT, type Measure } from "./units.js";

/** Clockwise, ending at north, which is 360°. */
const POINTS = [
  "北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西 北",
  "nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw n",
];
const DEGREES = new Map([
  ...POINTS.flatMap((names) => names.split(" ").map((name, i) => [name, (i + 1) * DEGREES_PER_POINT] as const)),
  ...["静穏", "calm", "vrb"].map((name) => [name, Number.NaN] as const),
]);

/** Reads a measure's cell in the measure's own unit. A direction may also be a point of the compass. A calm has none. */
export function createValueReader(
  sheet: Sheet,
  readNumber: NumberReader,
): (measure: Measure, ...cell: Parameters<NumberReader>) => number {
  return (measure, cells, column, line) => {
    if (measure.variable !== "wind_direction_deg") return readNumber(cells, column, line);
    const degrees = DEGREES.get(cells[column]?.toLowerCase());
    if (degrees !== undefined) return degrees / measure.scale;
    try {
      return readNumber(cells, column, line);
    } catch (error) {
      if (!(error instanceof InputError) || /\d/.test(cells[column])) throw error;
      throw new InputError(
        `${sheet.name}, line ${line}: ${quote(cells[column])} is no wind direction. Write degrees, or one of 16 points such as NNW or 北北西, or leave the cell empty.`,
      );
    }
  };
}
