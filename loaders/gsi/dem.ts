/** 基盤地図情報 数値標高モデル, in JPGIS (GML). */
import { XMLParser } from "fast-xml-parser";
import { InputError } from "../../model/core/errors.js";
import { rasterCrs } from "../crs.js";
import { checkSize, type RasterFile } from "../raster-file.js";
import type { ReadOptions } from "../source.js";
import { quote, tidy } from "../text.js";
import { japaneseEpsg } from "./crs-names.js";

const NO_HEIGHT = -9999;
/** The sea is blank even where its surface or bed was measured: a basin ends at the shore. */
const KINDS = new Map<string, "land" | "water" | "blank">([
  ["地表面", "land"],
  ["表層面", "land"],
  ["その他", "land"],
  ["内水面", "water"],
  ["内水底面", "water"],
  ["海水面", "blank"],
  ["海水底面", "blank"],
  ["データなし", "blank"],
]);
const HEIGHT = /^[-+]?\d+\.?\d*$/;
const parser = new XMLParser({ ignoreAttributes: false, removeNSPrefix: true, parseTagValue: false });

export function isGsiDem(head: string): boolean {
  return /^\s*</.test(head) && /<(\w+:)?DEM[\s>]/.test(head);
}

export function readGsiDem(name: string, text: string, options: ReadOptions): RasterFile {
  if (!/<\/(\w+:)?Dataset\s*>\s*$/.test(text.slice(-1000)))
    throw new InputError(`${name} is cut off: it does not end with </Dataset>. Fetch or copy it again.`);
  const opening = /<(?:\w+:)?tupleList(?:\s[^<>]*?)?(\/?)>/.exec(text);
  if (!opening) throw new InputError(`${name}: this DEM has no tupleList of heights. Fetch it again.`);
  const from = opening.index + opening[0].length;
  const to = opening[1] ? from : text.indexOf("<", from);
  // The list is nearly all of the file, and is kept from the XML parser for speed.
  const field = fieldsOf(name, text.slice(0, from) + text.slice(to));
  const pair = (path: string, valid: (value: number) => boolean, fallback?: string): number[] => {
    const content = field(`coverage/${path}`) ?? fallback ?? "";
    const numbers = content.split(/\s+/).map(Number);
    if (numbers.length === 2 && numbers.every(valid)) return numbers;
    throw new InputError(
      `${name}: its ${path.split("/").at(-1)} is ${quote(content)}, not two numbers. Fetch it again.`,
    );
  };
  const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;
  const [[south, west], [north, east]] = ["lowerCorner", "upperCorner"].map((corner) =>
    // Corners are rounded to nine decimals, and truly lie on whole thousandths of a second.
    pair(`boundedBy/Envelope/${corner}`, Number.isFinite).map((degrees) => Math.round(degrees * 3.6e6) / 3.6e6),
  );
  if (!(south < north && west < east && south >= -90 && north <= 90))
    throw new InputError(`${name}: its corners do not enclose an area, latitude first. Fetch it again.`);
  const [low, high] = ["low", "high"].map((end) => pair(`gridDomain/Grid/limits/GridEnvelope/${end}`, isIndex));
  const [width, height] = [high[0] - low[0] + 1, high[1] - low[1] + 1];
  const start = pair("coverageFunction/GridFunction/startPoint", isIndex, low.join(" "));
  if (start.some((index, axis) => index < low[axis] || index > high[axis]))
    throw new InputError(`${name}: its startPoint (${start.join(", ")}) lies outside its grid. Fetch it again.`);
  const order = field("coverage/coverageFunction/GridFunction/sequenceRule/@_order") ?? "+x-y";
  if (order.replaceAll(" ", "") !== "+x-y")
    throw new InputError(`${name}: its points run ${quote(order)}, but GSI's run "+x-y". Convert it to GeoTIFF.`);
  checkSize(name, width, height);

  const values = new Float32Array(width * height).fill(Number.NaN);
  const listed = values.subarray((start[1] - low[1]) * width + start[0] - low[0]);
  const hasBlankWater = readPoints(name, text, [from, to], listed);
  const [pixelWidth, pixelHeight] = [(east - west) / width, (north - south) / height];
  const extent = { width, height, left: west, top: north, pixelWidth, pixelHeight };
  const label = field("coverage/boundedBy/Envelope/@_srsName");
  const crs = rasterCrs(name, extent, label && japaneseEpsg(label) ? `EPSG:${japaneseEpsg(label)}` : label, options);
  return { name, ...extent, crs, bands: [values], rank: surveyRank(name, field("type") ?? ""), hasBlankWater };
}

/** Gives the text at a path below the DEM element. */
function fieldsOf(name: string, xml: string): (path: string) => string | undefined {
  let dem: unknown;
  try {
    dem = parser.parse(xml, true).Dataset?.DEM;
  } catch (error) {
    throw new InputError(`${name} is not well-formed XML (${(error as Error).message}). Fetch it again.`);
  }
  if (Array.isArray(dem)) throw new InputError(`${name} holds ${dem.length} DEMs. Keep one in each file, as GSI does.`);
  return (path) => {
    const node = path.split("/").reduce((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], dem);
    const content = typeof node === "object" ? (node as Record<string, unknown>)["#text"] : node;
    return typeof content === "string" ? tidy(content) : undefined;
  };
}

/** Fills `values` from the list of "kind,height", which may end early. Tells whether inland water lacks a height. */
function readPoints(name: string, text: string, [from, to]: number[], values: Float32Array): boolean {
  const list = text.slice(from, to);
  let [count, hasBlankWater] = [0, false];
  for (const { 0: point, 1: label, 2: number, index } of list.matchAll(/([^\s,]*),[ \t]*(\S*)|\S+/g)) {
    const kind = KINDS.get(label);
    if (!kind || !HEIGHT.test(number) || count === values.length) {
      const line = text.slice(0, from + index).split(/\r\n?|\n/).length;
      const cause =
        count === values.length
          ? "there are more points than the grid holds"
          : `${quote(point)} is not a kind of point and a height, such as "地表面,12.5"`;
      throw new InputError(`${name}, line ${line}: ${cause}. Fetch the file again.`);
    }
    const heightM = Number(number);
    if (heightM === NO_HEIGHT) hasBlankWater ||= kind === "water";
    else if (kind !== "blank") values[count] = heightM;
    count++;
  }
  return hasBlankWater;
}

/** A is the most accurate survey of each size. The content tells A from B, and only the file's name tells C. */
function surveyRank(name: string, type: string): number {
  const letter = /DEM\d+([A-C])[^/]*$/i.exec(name)?.[1];
  if (letter) return "ABC".indexOf(letter.toUpperCase());
  return /数値地形|^10m(?!.*火山)/.test(type) ? 1 : 0;
}
