import { basename } from "node:path";
import type { Table } from "apache-arrow";
import type { Feature } from "geojson";
import { load } from "../../loaders/load.js";
import { KIND_NAMES, type Loaded } from "../../loaders/loaded.js";
import { placeBands } from "../../loaders/raster-file.js";
import type { ReadOptions, Source } from "../../loaders/source.js";
import { type Place, placesOf } from "../../loaders/table/places-sheet.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/errors.js";
import type { Raster } from "../../model/geo/raster.js";
import { displayPath, portablePath, readBytes, readSource, sha256, sidecarsOf } from "../files.js";
import { mapAll } from "../findings.js";
import type { Study } from "../study/study.js";

export interface SeriesFile {
  name: string;
  table: Table;
}

/** Reads a study's files with its settings, and remembers the hash of each. */
export class Inputs {
  readonly hashes = new Map<string, string>();

  constructor(
    private readonly study: Study,
    private readonly warn: Warn,
  ) {
    for (const source of study.sources) {
      this.hashes.set(portablePath(study.folder, source.path), source.sha256);
      for (const message of source.warnings) warn(message.replace(displayPath(source.path), this.nameOf(source.path)));
    }
  }

  /** Messages reach the results and the site, so they name a file as the study does. */
  nameOf(path: string): string {
    const name = portablePath(this.study.folder, path);
    return name.startsWith("../../../") ? basename(displayPath(path)) : name;
  }

  read(path: string): Source {
    const missing = this.study.missingFiles.get(path);
    if (missing) throw new InputError(missing);
    const source = readSource(path, this.nameOf(path));
    this.hashes.set(portablePath(this.study.folder, path), sha256(source.bytes));
    for (const sidecar of sidecarsOf(path))
      this.hashes.set(portablePath(this.study.folder, sidecar), sha256(readBytes(sidecar, this.nameOf(sidecar))));
    return source;
  }

  /** Loads the file that the study's `key` names, which must be of one of `kinds`. */
  async load<Kind extends Loaded["kind"]>(
    key: string,
    path: string,
    kinds: readonly Kind[],
    options: ReadOptions = {},
  ): Promise<Extract<Loaded, { kind: Kind }>> {
    const { tables, terrain } = this.study;
    const settled = {
      encoding: tables.encoding,
      dateOrder: tables.date_order,
      decimalMark: tables.decimal_mark,
      defaultCrs: terrain.crs,
    };
    const loaded = await load(this.read(path), { ...settled, warn: this.warn, ...options });
    if (kinds.includes(loaded.kind as Kind)) return loaded as Extract<Loaded, { kind: Kind }>;
    const wanted = kinds.map((kind) => KIND_NAMES[kind]).join(" or ");
    throw new InputError(
      `${this.nameOf(path)} is ${KIND_NAMES[loaded.kind]}, but ${key} needs ${wanted}. Check the path in the study.`,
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

  series(key: string, paths: readonly string[]): Promise<SeriesFile[]> {
    return mapAll(paths, async (path) => ({
      name: this.nameOf(path),
      table: (await this.load(key, path, ["series"])).table,
    }));
  }

  async places(key: string, paths: readonly string[]): Promise<Place[]> {
    const places = (await mapAll(paths, (path) => this.load(key, path, ["places"]))).flatMap(({ table }) =>
      placesOf(table),
    );
    const twice = places.find((place, index) => places.findIndex(({ id }) => id === place.id) !== index);
    if (twice) throw new InputError(`${quote(twice.id)} is in more than one of the files of ${key}. Keep it in one.`);
    return places;
  }
}
