import { basename } from "node:path";
import type { Feature } from "geojson";
import picomatch from "picomatch";
import { type AttributeRow, LAYOUT_NAMES, type Layout } from "../../loaders/attributes/layouts.js";
import { load, loadNetcdf } from "../../loaders/load.js";
import { KIND_NAMES, type Loaded } from "../../loaders/loaded.js";
import { mergePoints, type Place, placesOf } from "../../loaders/places.js";
import { placeBands } from "../../loaders/raster-file.js";
import { type Batch, type Series, type SeriesInfo, seriesOf } from "../../loaders/series/table.js";
import type { ReadOptions, Source } from "../../loaders/source.js";
import { quote } from "../../loaders/text.js";
import { structureOf } from "../../model/basin/methods.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Period } from "../../model/core/time.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { Raster } from "../../model/terrain/geo/raster.js";
import { cached } from "../cache/cache.js";
import { displayPath, hashFile, isNetcdfFile, portablePath, readSource, sha256, sidecarsOf } from "../files.js";
import { mapAll } from "../findings.js";
import { mapFiles } from "../study/file-keys.js";
import { misfitWarnings } from "../study/parameter-file.js";
import type { Study } from "../study/settings.js";
import type { Tree } from "../study/yaml-file.js";
import { reportConflicts } from "./plausible.js";
import { Records } from "./records.js";

const MAY_PACK_NETCDF = /\.(zip|nc4?\.gz)$/i;

/** Reads a study's files with its settings, and remembers the hash of each. */
export class Inputs {
  constructor(
    private readonly study: Study,
    readonly warn: Warn,
    /** By path from the study's folder. */
    readonly hashes = new Map<string, string>(),
    private readonly basin: { positions?: readonly LonLat[] } = {},
  ) {}

  /** The same, with its warnings sent elsewhere. */
  warning(warn: Warn): Inputs {
    return new Inputs(this.study, warn, this.hashes, this.basin);
  }

  /** From now on, only the points around these positions are read from a NetCDF grid. */
  focusOn(positions: readonly LonLat[]): void {
    this.basin.positions = positions.length > 0 ? positions : undefined;
  }

  noteStudyFiles(): void {
    for (const source of this.study.sources) {
      this.hashes.set(portablePath(this.study.folder, source.path), source.sha256);
      for (const message of source.warnings)
        this.warn(message.replace(displayPath(source.path), this.nameOf(source.path)));
    }
    for (const message of misfitWarnings(this.study, structureOf(this.study), (path) => this.nameOf(path)))
      this.warn(message);
  }

  /** Messages reach the results and the site, so they name a file as the study does. */
  nameOf(path: string): string {
    const name = portablePath(this.study.folder, path);
    return name.startsWith("../../../") ? basename(displayPath(path)) : name;
  }

  /** What a step's result depends on in a file: its name, and its content with that of its sidecars. */
  identify(path: string): string {
    if (this.study.missingFiles.has(path)) return `${path} is missing`;
    const parts = [path, ...sidecarsOf(path)].map((file) => {
      const key = portablePath(this.study.folder, file);
      if (!this.hashes.has(key)) this.hashes.set(key, hashFile(file, this.nameOf(file)));
      return `${this.nameOf(file)} ${this.hashes.get(key)}`;
    });
    return parts.join(" ");
  }

  /** Some of the study's settings, with each file's identity in place of its path. */
  identifyAll(settings: Tree): Tree {
    const tree = structuredClone(settings);
    mapFiles(tree, this.study.fileKeys, (path) => {
      try {
        return [this.identify(path)];
      } catch (error) {
        // The step that reads it will say so, beside its other problems.
        if (error instanceof InputError) return [error.message];
        throw error;
      }
    });
    return tree;
  }

  read(path: string): Source {
    const missing = this.study.missingFiles.get(path);
    if (missing) throw new InputError(missing);
    const identity = this.identify(path);
    const source = readSource(path, this.nameOf(path));
    // Or a result would be kept under the hash of other content.
    if (![source.bytes, source.dbf].every((bytes) => !bytes || identity.includes(sha256(bytes))))
      throw new InputError(`${source.name} changed while it was being read. Run again once it is complete.`);
    return source;
  }

  /** Like `read`, it makes sure that what was read is what was hashed. */
  private async slice(path: string, options: ReadOptions): Promise<Loaded> {
    const [name, identity] = [this.nameOf(path), this.identify(path)];
    const loaded = await loadNetcdf({ name, path }, options);
    if (identity.includes(hashFile(path, name))) return loaded;
    throw new InputError(`${name} changed while it was being read. Run again once it is complete.`);
  }

  /** The study's settings for a file, under those of any entry of `tables.files` that matches it. */
  private optionsFor(path: string): ReadOptions {
    const { files, ...all } = this.study.tables;
    const names = [this.nameOf(path), basename(path)];
    const matching = Object.entries(files).filter(
      ([pattern]) => names.includes(pattern) || names.some((name) => picomatch.isMatch(name, pattern)),
    );
    const own: (typeof files)[string] = Object.assign({}, all, ...matching.map(([, settings]) => settings));
    const { date_order: dateOrder, decimal_mark: decimalMark, ...others } = own;
    const options = { ...others, dateOrder, decimalMark, defaultCrs: this.study.terrain.crs };
    // Other files stay in the cache when the basin changes.
    if (!isNetcdfFile(path) && !MAY_PACK_NETCDF.test(path)) return options;
    const { utc_offset_h: hours } = this.study;
    return { ...options, around: this.basin.positions, utcOffsetMinutes: hours && Math.round(60 * hours) };
  }

  /** Loads the file that the study's `key` names, which must be of one of `kinds`. */
  async load<Kind extends Loaded["kind"]>(
    key: string,
    path: string,
    kinds: readonly Kind[],
    options: ReadOptions = {},
  ): Promise<Extract<Loaded, { kind: Kind }>> {
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    const settings = { ...this.optionsFor(path), kinds, warn: this.warn, ...given };
    const loaded = await (isNetcdfFile(path) ? this.slice(path, settings) : load(this.read(path), settings));
    if (kinds.includes(loaded.kind as Kind)) return loaded as Extract<Loaded, { kind: Kind }>;
    const wanted = kinds.map((kind) => KIND_NAMES[kind]).join(" or ");
    throw new InputError(
      `${this.nameOf(path)} is ${KIND_NAMES[loaded.kind]}, but ${key} needs ${wanted}. Check the path in the study.`,
    );
  }

  async attributes<Of extends Layout>(key: string, path: string, layout: Of): Promise<AttributeRow<Of>[]> {
    const { attributes } = await this.load(key, path, ["attributes"]);
    if (attributes.layout === layout) return attributes.rows as AttributeRow<Of>[];
    throw new InputError(
      `${this.nameOf(path)} is ${LAYOUT_NAMES[attributes.layout]}, but ${key} needs ${LAYOUT_NAMES[layout]}. Check the path in the study.`,
    );
  }

  async bands(key: string, path: string): Promise<Raster[]> {
    return placeBands((await this.load(key, path, ["raster"])).raster);
  }

  async raster(key: string, path: string): Promise<Raster> {
    const [first, ...others] = await this.bands(key, path);
    if (others.length > 0) this.warn(`${this.nameOf(path)} has ${others.length + 1} bands, and ${key} uses the first.`);
    return first;
  }

  async features(key: string, paths: readonly string[]): Promise<Feature[]> {
    return (await mapAll(paths, (path) => this.load(key, path, ["features"]))).flatMap(
      ({ features }) => features.features,
    );
  }

  async series(key: string, paths: readonly string[], defaultVariable?: string, station?: string): Promise<Series[]> {
    return (await this.seriesWithPoints(key, paths, { defaultVariable, station })).series;
  }

  /** The series of some files, merged over a period. It warns where they disagree. */
  async records(key: string, paths: readonly string[], period: Period, options: ReadOptions): Promise<Records> {
    const records = new Records((await this.seriesWithPoints(key, paths, options)).series, period);
    reportConflicts(records, this.warn);
    return records;
  }

  /**
   * Also gives the points of any NetCDF grids among the files. Each file is cached on its own, as its points and a list
   * of descriptions that are each followed by their batches.
   */
  async seriesWithPoints(
    key: string,
    paths: readonly string[],
    options: ReadOptions = {},
  ): Promise<{ series: Series[]; points: Place[] }> {
    const read =
      (path: string) =>
      async (warn: Warn): Promise<({ points: Place[] } | SeriesInfo | Batch)[]> => {
        // A grid's heights may have a file of their own.
        const kinds = isNetcdfFile(path) ? (["series", "places"] as const) : (["series"] as const);
        const loaded = await this.warning(warn).load(key, path, kinds, options);
        if (loaded.kind === "places") return [{ points: placesOf(loaded.table) }];
        const pieces = loaded.tables.map(seriesOf).flatMap(({ batches, ...info }) => [info, ...batches]);
        return loaded.points ? [{ points: placesOf(loaded.points) }, ...pieces] : pieces;
      };
    const pieces = await mapAll(paths, (path) =>
      cached("files", [key, this.identify(path), this.optionsFor(path)], read(path), this.warn),
    );
    const [series, points]: [Series[], Place[][]] = [[], []];
    for (const piece of pieces.flat()) {
      if ("points" in piece) points.push(piece.points);
      else if ("file" in piece) series.push({ ...piece, batches: [] });
      else series[series.length - 1].batches.push(piece);
    }
    return { series, points: mergePoints(points.flat()) };
  }

  /** National lists and NetCDF grids may overlap. A user's own lists may not. */
  async places(key: string, paths: readonly string[]): Promise<Place[]> {
    const read = (path: string) => async (warn: Warn) => ({
      places: placesOf((await this.warning(warn).load(key, path, ["places"])).table),
    });
    const grids = paths.filter(isNetcdfFile);
    const lists = await mapAll(
      paths.filter((path) => !grids.includes(path)),
      (path) => cached("files", [key, this.identify(path), this.optionsFor(path)], read(path), this.warn),
    );
    const places = lists.flatMap((list) => list.places);
    const seen = new Set<string>();
    const twice = places.find(({ id, catalogue }) => !catalogue && seen.size === seen.add(id).size);
    if (twice) throw new InputError(`${quote(twice.id)} is in more than one of the files of ${key}. Keep it in one.`);
    return [...places, ...(await this.seriesWithPoints(key, grids)).points];
  }
}
