import { InputError } from "../../model/core/errors.js";
import { checkBytes, MAX_TEXT_BYTES } from "../limits.js";
import type { RasterFile } from "../raster-file.js";
import type { ReadOptions, Source } from "../source.js";
import { UnknownFormat } from "../unknown-format.js";
import { isGsiDem, readGsiDem } from "./dem.js";

const HEAD_BYTES = 8000;

/** The XML that GSI and 国土数値情報 publish. It names its own encoding, so `tables.encoding` does not apply. */
export function readPublishedXml({ name, bytes }: Source, options: ReadOptions): RasterFile | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES), { stream: true });
  if (isGsiDem(head)) {
    checkBytes(`${name} is`, bytes.length, MAX_TEXT_BYTES);
    // An editor that saves as UTF-8 leaves the declaration as it was, so the bytes decide first.
    const legacy = /^[^>]*encoding=.euc-jp/i.test(head) ? "euc-jp" : "shift_jis";
    const isUtf8 = !head.includes("\ufffd") || head.includes("メッシュ");
    return readGsiDem(name, new TextDecoder(isUtf8 ? "utf-8" : legacy).decode(bytes), options);
  }
  const root = /^\s*(?:<\?[^>]*>\s*)*<(?:\w+:)?(MD_Metadata|Dataset)\b/.exec(head)?.[1];
  if (!root) return undefined;
  if (root === "MD_Metadata") throw new UnknownFormat(`${name} only describes other files. Name the data beside it.`);
  if (!new TextDecoder().decode(bytes.subarray(-1000)).includes("Dataset>"))
    throw new InputError(`${name} is cut off: it does not end with </Dataset>. Fetch or copy it again.`);
  throw new UnknownFormat(
    `${name} is GML, of which suiden reads only GSI's DEMs. Name the layer's shapefile or GeoJSON.`,
  );
}
