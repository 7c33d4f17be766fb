import { isAscii } from "node:buffer";
import { InputError } from "../model/core/errors.js";
import type { ReadOptions, Source } from "./source.js";
import { UnknownFormat } from "./unknown-format.js";

/** Kana, kanji, full-width forms, and the signs that Japanese files use beside them. */
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e\ufa0e-\ufa2d°℃×−①-⑳㈱㎜-㎡]/gu;

const [SAMPLE_BYTES, SAMPLE_STRIDE] = [2 ** 18, 2 ** 10];

/** Decodes UTF-8, UTF-16, Shift_JIS, EUC-JP or Windows-1252, with `\n` line ends. */
export function decodeText({ name, bytes }: Source, options: ReadOptions = {}): string {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? options.encoding;
  const text = encoding ? decodeAs(bytes, encoding) : (decodeAs(bytes, "utf-8") ?? decodeLegacy(name, bytes, options));
  if (text === undefined) {
    const fix = marked
      ? "It is cut off or damaged: fetch it again."
      : "Correct tables.encoding (--encoding), or leave it out.";
    throw new InputError(`${name}: the bytes are not valid ${encoding}. ${fix}`);
  }
  return withPlainLineEnds(name, text);
}

export function withPlainLineEnds(name: string, text: string): string {
  if (text.includes("\0"))
    throw new UnknownFormat(
      `${name}: this is not text, nor a binary format that suiden reads (GeoTIFF, shapefile, xlsx, zip, gzip).`,
    );
  // DOS programs end a file with Ctrl-Z.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  const plain = body.includes("\r") && !body.includes("\r\r") ? body.split("\r\n").join("\n") : body;
  return plain.includes("\r")
    ? plain.replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)))
    : plain;
}

export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Text in the wrong Japanese encoding often decodes, but into half-width kana and rare signs. */
function decodeLegacy(name: string, bytes: Uint8Array, options: ReadOptions): string | undefined {
  const sample = foreignLines(bytes);
  if (isMostlyValid(new TextDecoder().decode(sample))) throw damagedUtf8(name, bytes);
  return decodeAs(
    bytes,
    legacyEncoding({ name, bytes: sample }, options, (encoding) => decodeAs(sample, encoding) ?? ""),
  );
}

/** The first lines that are not plain ASCII, which alone tell encodings apart. */
function foreignLines(bytes: Uint8Array): Uint8Array {
  const lines: Uint8Array[] = [];
  for (let [start, size] = [0, 0]; start < bytes.length && size < SAMPLE_BYTES; ) {
    const end = bytes.indexOf(0x0a, start + SAMPLE_STRIDE) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    if (!isAscii(line)) size += lines[lines.push(line) - 1].length;
    start = end;
  }
  return Buffer.concat(lines);
}

/** The encoding of a long text, or of fields of fixed width, which may end in the middle of a character. */
export function guessEncoding({ name, bytes }: Source, options: ReadOptions): string {
  const sample = foreignLines(bytes);
  const decode = (encoding: string): string => new TextDecoder(encoding).decode(sample);
  return isMostlyValid(decode("utf-8")) ? "utf-8" : legacyEncoding({ name, bytes: sample }, options, decode);
}

function legacyEncoding({ name, bytes }: Source, { warn }: ReadOptions, decode: (encoding: string) => string): string {
  const japanese = ["euc-jp", "shift_jis"].find((candidate) => {
    const text = decode(candidate);
    return isMostlyValid(text) && looksJapanese(text);
  });
  const encoding = japanese ?? "windows-1252";
  // Everyday Shift_JIS is unmistakable, but Chinese and Korean pass for EUC-JP, and Cyrillic for rare kanji.
  const certain =
    encoding === "shift_jis" &&
    bytes.filter((byte) => byte >= 0x81 && byte <= 0x98).length > bytes.filter((byte) => byte >= 0xe0).length;
  if (!certain)
    warn?.(
      `${name} is not Unicode, and was read as ${encoding}. If names look wrong, save it as UTF-8 or set tables.encoding.`,
    );
  return encoding;
}

function isMostlyValid(text: string): boolean {
  return (text.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0) >= 3 * (text.match(/\ufffd/g)?.length ?? 0);
}

function looksJapanese(text: string): boolean {
  const foreign = text.match(/[^\0-\x7f]/gu)?.join("") ?? "";
  // An accented Latin letter swallows its neighbour and shows as one kanji inside a word.
  const inLatinWords = text.match(/[a-z][\u4e00-\u9fff](?![^\0-\x7f])/g)?.length ?? 0;
  return (foreign.match(JAPANESE)?.length ?? 0) - inLatinWords > foreign.length / 2;
}

function damagedUtf8(name: string, bytes: Uint8Array): InputError {
  const text = new TextDecoder().decode(bytes);
  const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
  return new InputError(
    `${name}, line ${line}: the file is UTF-8, but a character here is not. Retype it, or fetch the file again if it is cut off.`,
  );
}

/** A cell without padding or invisible marks, and with plain digits, letters and signs for their full-width forms. */
export function tidy(cell: string): string {
  if (!/[^!-~]/.test(cell)) return cell;
  return cell
    .normalize("NFC")
    .replace(/[\uff01-\uff9f\u00a0\u202f\u3000]+/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u200b\u200e\u200f\ufeff]/g, "")
    .replace(/[\u2212\u2010-\u2013]/g, "-")
    .trim();
}

/** Part of a user's text, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
