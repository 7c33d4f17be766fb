/** Heights from a map tile that holds them as colours, in PNG or lossless WebP. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { convertIndexedToRgb, decode, hasPngSignature } from "fast-png";
import { InputError } from "../model/core/errors.js";

/** Each takes 65536 R + 256 G + B, and gives metres. */
const TILE_ENCODINGS = {
  /** GSI: centimetres in two's complement, whose lowest value is no data. */
  gsi: (code: number): number => (code === 2 ** 23 ? Number.NaN : (code < 2 ** 23 ? code : code - 2 ** 24) / 100),
  terrarium: (code: number): number => code / 256 - 32_768,
  "terrain-rgb": (code: number): number => (code - 100_000) / 10,
};
export type TileEncoding = keyof typeof TILE_ENCODINGS;

export interface ElevationTile {
  /** Pixels on a side. */
  size: number;
  heightM: Float32Array;
}

interface Image {
  width: number;
  height: number;
  data: ArrayLike<number>;
}

let webpReady: Promise<void> | undefined;

async function decodeWebp(bytes: Uint8Array): Promise<Image> {
  const webp = await import("@jsquash/webp/decode.js");
  // The library would fetch its WebAssembly, which Node cannot do from a file.
  const path = createRequire(import.meta.url).resolve("@jsquash/webp/codec/dec/webp_dec.wasm");
  webpReady ??= readFile(path).then((wasmBinary) => webp.init({ wasmBinary } as never));
  await webpReady;
  return (webp.default as unknown as (buffer: ArrayBuffer) => Promise<Image>)(new Uint8Array(bytes).buffer);
}

function decodePng(name: string, bytes: Uint8Array): Image {
  const image = decode(bytes, { checkCrc: true });
  if (image.palette) return { ...image, data: convertIndexedToRgb(image) };
  if (image.depth !== 8)
    throw new InputError(`${name} has ${image.depth} bits to a colour, and a tile of heights has 8.`);
  return image;
}

/** Bytes that are cut off, or no image, throw a plain `Error`, since another download may mend them. */
export async function readElevationTile(
  name: string,
  bytes: Uint8Array,
  encoding: TileEncoding,
): Promise<ElevationTile> {
  const head = new TextDecoder("latin1").decode(bytes.subarray(0, 64));
  const isWebp = /^RIFF.{4}WEBP/s.test(head);
  if (head.startsWith("\xff\xd8") || (isWebp && head.includes("VP8 ", 12)))
    throw new InputError(`${name} is compressed with loss, which garbles heights. Use tiles in PNG or lossless WebP.`);
  if (!isWebp && !hasPngSignature(bytes)) throw new Error("it is neither PNG nor WebP");
  const { width, height, data } = isWebp ? await decodeWebp(bytes) : decodePng(name, bytes);
  if (width !== height || !Number.isInteger(Math.log2(width)))
    throw new InputError(`${name} is ${width} by ${height} pixels. Use square tiles without a border, such as of 256.`);
  const channels = data.length / width ** 2;
  // An encoder may store a tile of one grey, such as GSI's 0 m, in one channel.
  const step = channels < 3 ? 0 : 1;
  const toMetres = TILE_ENCODINGS[encoding];
  const heightM = new Float32Array(width ** 2).map((_, pixel) => {
    const at = pixel * channels;
    if (channels % 2 === 0 && data[at + channels - 1] === 0) return Number.NaN;
    return toMetres(65_536 * data[at] + 256 * data[at + step] + data[at + 2 * step]);
  });
  return { size: width, heightM };
}
