/** Chooses among the bands of a raster, which are the columns of a mesh table. */
import { InputError, type Warn } from "../../model/core/errors.js";
import { mosaic, type RasterFile, tilesOf } from "../raster-file.js";
import { quote, tidy } from "../text.js";

/** A heading, or a band's number from 1. */
export type BandChoice = string | number;

const MONTH_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTHS = MONTH_NAMES.map((_, index) => index + 1);

function plainName(name: string): string {
  return tidy(name).toLowerCase();
}

function listBands({ bands, bandNames }: RasterFile): string {
  return bandNames?.map(quote).join(", ") ?? `the bands 1 to ${bands.length}`;
}

function withBands(file: RasterFile, indices: readonly number[]): RasterFile {
  const bands = indices.map((index) => file.bands[index]);
  // Without their names, the chosen bands of files that head them differently can be joined.
  return { ...file, bands, bandNames: undefined, origin: undefined };
}

/** `key` is the study's setting that made the choice. */
export function chooseBands(file: RasterFile, choices: readonly BandChoice[], key: string): RasterFile {
  const names = file.bandNames?.map(plainName) ?? [];
  const indices = choices.map((choice) => {
    const name = plainName(String(choice));
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw new InputError(`${file.name} has more than one column ${quote(name)}, which ${key} names. Rename one.`);
    if (names.includes(name)) return names.indexOf(name);
    if (typeof choice === "number" && choice <= file.bands.length) return choice - 1;
    throw new InputError(
      `${file.name} has no numbers under ${quote(`${choice}`)}. Set ${key} from ${listBands(file)}.`,
    );
  });
  return withBands(file, indices);
}

/** One band of each file, joined. A table's columns have no usual order, so there the choice must be made. */
export function oneBand(
  files: readonly RasterFile[],
  choice: BandChoice | undefined,
  key: string,
  warn: Warn,
): RasterFile {
  const tiles = files.flatMap(tilesOf).map((file) => {
    if (choice !== undefined) return chooseBands(file, [choice], key);
    const { name, origin, bands } = file;
    if (bands.length > 1 && origin)
      throw new InputError(`${name} has several columns of numbers. Set ${key} to one of ${listBands(file)}.`);
    if (bands.length > 1) warn(`${name} has ${bands.length} bands, and the first is used. ${key} chooses another.`);
    return withBands(file, [0]);
  });
  return mosaic(tiles);
}

/** Of a heading such as "4月", "Apr", "rain_april" or "p04". */
function monthOf(heading: string): number {
  const name = plainName(heading);
  const named = MONTH_NAMES.findIndex((month) => new RegExp(`(^|[^a-z])${month}`).test(name));
  return Number(/(?:^|\D)(\d{1,2})(?:月|$)/.exec(name)?.[1] ?? named + 1);
}

/** A table's months from January, in whatever order it has them. */
function monthlyBands(file: RasterFile): RasterFile {
  if (!file.origin || file.bands.length === 1) return { ...file, bandNames: undefined, origin: undefined };
  const months = file.bandNames?.map(monthOf) ?? [];
  if (MONTHS.every((month) => months.filter((found) => found === month).length === 1))
    return withBands(
      file,
      MONTHS.map((month) => months.indexOf(month)),
    );
  throw new InputError(
    `${file.name}: the headings do not tell the 12 months. List them, or the year's one, as normals.columns, from ${listBands(file)}.`,
  );
}

function overlap(a: RasterFile, b: RasterFile): boolean {
  const [x, y] = [a.left + (a.width * a.pixelWidth) / 2, a.top - (a.height * a.pixelHeight) / 2];
  return x > b.left && x < b.left + b.width * b.pixelWidth && y < b.top && y > b.top - b.height * b.pixelHeight;
}

/** Files that each have all the months, or lie side by side, are tiles. Any others are the months in order. */
export function joinNormals(files: readonly RasterFile[], columns?: readonly BandChoice[]): RasterFile[] {
  const parts = files
    .flatMap((file) => tilesOf(file).toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })))
    .map((file) => (columns ? chooseBands(file, columns, "normals.columns") : monthlyBands(file)));
  const areTiles =
    parts.every(({ bands }) => bands.length === MONTHS.length) ||
    parts
      .slice(1)
      .some(
        (part) =>
          part.crs?.definition === parts[0].crs?.definition && !overlap(part, parts[0]) && !overlap(parts[0], part),
      );
  if (!areTiles) return parts;
  const stacked = parts.find(
    (part, i) =>
      part.bands.length === 1 && parts.slice(0, i).some((other) => overlap(part, other) && overlap(other, part)),
  );
  if (stacked)
    throw new InputError(
      `normals has files both side by side and on one place, as ${stacked.name}. Give each tile 12 bands, or one file a month.`,
    );
  return [mosaic(parts)];
}
