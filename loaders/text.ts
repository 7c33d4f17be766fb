import { InputError } from "../model/errors.js";
import type { ReadOptions, Source } from "./source.js";

/** Kana, kanji, full-width forms, and the signs that Japanese files use beside them. */
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e\ufa0e-\ufa2d°℃×−①-⑳㈱㎜-㎡]/gu;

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
  if (text.includes("\0"))
    throw new InputError(`${name}: this is not text, nor a binary format that suiden reads (GeoTIFF, gzip).`);
  // DOS programs end a file with Ctrl-Z.
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body.includes("\r") ? body.replace(/\r+\n|\r/g, "\n") : body;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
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
function decodeLegacy(name: string, bytes: Uint8Array, { warn }: ReadOptions): string | undefined {
  for (const encoding of ["euc-jp", "shift_jis"]) {
    const text = decodeAs(bytes, encoding);
    const foreign = text?.match(/[^\0-\x7f]/gu)?.join("") ?? "";
    const japanese = foreign.match(JAPANESE)?.length ?? 0;
    // An accented Latin letter swallows its neighbour and shows as one kanji inside a word.
    const inLatinWords = text?.match(/[a-z][\u4e00-\u9fff](?![^\0-\x7f])/g)?.length ?? 0;
    if (japanese - inLatinWords > foreign.length / 2) return text;
  }
  warn?.(
    `${name} is neither Unicode nor Japanese, and was read as Windows-1252. If names look wrong, set tables.encoding.`,
  );
  return decodeAs(bytes, "windows-1252");
}

/** A cell without padding, invisible marks or full-width forms. */
export function tidy(cell: string): string {
  if (!/[^!-~]/.test(cell)) return cell;
  return cell
    .normalize("NFKC")
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/[\u2212\u2010-\u2013]/g, "-")
    .trim();
}

/** Part of a user's text, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
