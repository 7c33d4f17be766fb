import type { Feature, Geometry, Position } from "geojson";
import { InputError } from "../model/core/errors.js";
import type { LonLat } from "../model/terrain/geo/earth.js";
import type { Line, Polygon } from "../model/terrain/geo/rasterize.js";
import { type Crs, parseCrs } from "./crs.js";
import type { ReadOptions } from "./source.js";
import type { Layer } from "./vector-layer.js";

/** How many lists enclose a position in each type of geometry. */
const NESTING: Record<string, number> = {
  Point: 0,
  MultiPoint: 1,
  LineString: 1,
  MultiLineString: 2,
  Polygon: 2,
  MultiPolygon: 3,
};

type Json = Record<string, unknown>;

function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The `crs` member of GeoJSON 2008, which Japan's open data still uses, is honoured. */
export function parseGeoJson(name: string, text: string, options: ReadOptions): Layer {
  let json: Json;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON (${(error as Error).message}). If it is cut off, fetch it again.`);
  }
  const list =
    json.type === "FeatureCollection" ? json.features : json.type === "Feature" ? [json] : [{ geometry: json }];
  if (typeof json.type !== "string" || !Array.isArray(list)) {
    throw new InputError(`${name} is JSON, but not GeoJSON. It needs a "type", and a collection needs its "features".`);
  }
  const crs = parseCrs(options.crs ?? statedCrs(json.crs), name, options);
  const rows = list.map((feature: unknown) =>
    isObject(feature) && isObject(feature.properties) ? feature.properties : {},
  );
  const toFeature = (feature: unknown, index: number): Feature => {
    const place = `${name}, feature ${index + 1}`;
    if (!isObject(feature) || feature.geometry === undefined)
      throw new InputError(`${place} has no "geometry". Export the layer again.`);
    return {
      type: "Feature",
      ...(feature.id === undefined ? {} : { id: feature.id as string }),
      properties: rows[index],
      geometry: (feature.geometry === null ? null : toWgs84(feature.geometry, crs, place)) as Geometry,
    };
  };
  return { rows, features: (most) => list.slice(0, most).map(toFeature) };
}

function statedCrs(member: unknown): string {
  if (!isObject(member) || !isObject(member.properties)) return "EPSG:4326";
  const stated = member.properties.name ?? member.properties.code;
  return typeof stated === "string" ? stated : JSON.stringify(stated ?? member.properties);
}

export function toWgs84(geometry: unknown, crs: Crs, place: string): Geometry {
  const { type, coordinates, geometries } = isObject(geometry) ? geometry : ({} as Json);
  if (type === "GeometryCollection" && Array.isArray(geometries)) {
    return { type, geometries: geometries.map((member) => toWgs84(member, crs, place)) };
  }
  if (typeof type !== "string" || !Object.hasOwn(NESTING, type)) {
    throw new InputError(
      `${place}: ${JSON.stringify(type)} is not a type of GeoJSON geometry. Export the layer again.`,
    );
  }
  const convert = (item: unknown, depth: number): unknown => {
    if (Array.isArray(item) && depth > 0) return item.map((inner) => convert(inner, depth - 1));
    if (!Array.isArray(item) || item.length < 2 || !item.every(Number.isFinite)) {
      throw new InputError(`${place}: the coordinates do not make a ${type}. Export the layer again.`);
    }
    const [lon, lat] = crs.toLonLat(item[0], item[1]);
    if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) return [lon, lat, ...item.slice(2)];
    throw new InputError(
      `${place}: (${item[0]}, ${item[1]}) is no place in ${crs.name}. Longitude comes first; a file in another CRS must name it, in its "crs" member or its .prj.`,
    );
  };
  return { type, coordinates: convert(coordinates, NESTING[type]) } as Geometry;
}

function parts(geometry: Geometry | null): Geometry[] {
  if (!geometry) return [];
  return geometry.type === "GeometryCollection" ? geometry.geometries.flatMap(parts) : [geometry];
}

function toLine(positions: Position[]): Line {
  return positions.map(([lon, lat]): LonLat => [lon, lat]);
}

export function pointsOf(features: readonly Feature[]): LonLat[] {
  return features
    .flatMap((feature) => parts(feature.geometry))
    .flatMap((part) =>
      toLine(part.type === "Point" ? [part.coordinates] : part.type === "MultiPoint" ? part.coordinates : []),
    );
}

export function linesOf(features: readonly Feature[]): Line[] {
  return features
    .flatMap((feature) => parts(feature.geometry))
    .flatMap((part) =>
      part.type === "LineString" ? [part.coordinates] : part.type === "MultiLineString" ? part.coordinates : [],
    )
    .map(toLine);
}

export function polygonsOf(features: readonly Feature[]): Polygon[] {
  return features
    .flatMap((feature) => parts(feature.geometry))
    .flatMap((part) =>
      part.type === "Polygon" ? [part.coordinates] : part.type === "MultiPolygon" ? part.coordinates : [],
    )
    .map((rings) => rings.map(toLine));
}
