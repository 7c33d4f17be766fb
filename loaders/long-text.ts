import { isUtf8 } from "node:buffer";
import { InputError } from "../model/core/errors.js";
import { checkBytes, MAX_TEXT_BYTES } from "./limits.js";
import type { ReadOptions, Source } from "./source.js";
import { decodeText, guessEncoding, markedEncoding, withPlainLineEnds } from "./text.js";

/** A file's text, which a table need never hold at once. */
export interface LongText {
  head: string;
  /** Whether an ASCII character may occur. */
  has(character: string): boolean;
  /** Whole rows at a time. The first part starts with `head`. */
  parts(): Iterable<{ part: string; isLast: boolean }>;
  whole(): string;
}

const HEAD_CHARACTERS = 400_000;
export const PART_BYTES = 4 * 2 ** 20;

export function openText(source: Source, options: ReadOptions): LongText {
  const { name, bytes } = source;
  if (bytes.length <= PART_BYTES) {
    const text = decodeText(source, options);
    return {
      head: text.slice(0, HEAD_CHARACTERS),
      has: (character) => bytesHave(bytes, character),
      parts: () => [{ part: text, isLast: true }],
      whole: () => text,
    };
  }
  const encoding =
    markedEncoding(bytes) ?? options.encoding ?? (isUtf8(bytes) ? "utf-8" : guessEncoding(source, options));
  const [first] = decodeInParts(source, encoding);
  return {
    head: first.part.slice(0, HEAD_CHARACTERS),
    has: (character) => bytesHave(bytes, character),
    parts: () => decodeInParts(source, encoding),
    whole() {
      checkBytes(`${name} is`, bytes.length, MAX_TEXT_BYTES);
      return decodeText(source, { ...options, encoding });
    },
  };
}

function bytesHave(bytes: Uint8Array, character: string): boolean {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(character.charCodeAt(0));
}

function* decodeInParts({ name, bytes }: Source, encoding: string): Generator<{ part: string; isLast: boolean }> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  for (let start = 0; start < bytes.length; start += PART_BYTES) {
    const isLast = start + PART_BYTES >= bytes.length;
    let text: string;
    try {
      decoder ??= new TextDecoder(encoding, { fatal: true });
      text = rest + decoder.decode(bytes.subarray(start, start + PART_BYTES), { stream: !isLast });
    } catch {
      throw new InputError(
        `${name}: the bytes after the first ${start / 2 ** 20} MB are not valid ${encoding}. Set tables.encoding (--encoding), or fetch the file again.`,
      );
    }
    const end = isLast ? text.length : endOfRows(text);
    rest = text.slice(end);
    yield { part: withPlainLineEnds(name, text.slice(0, end)), isLast };
  }
}

/** After the last line end outside quotation marks. A text without one is handed on as it is, and refused there. */
function endOfRows(text: string): number {
  const lineEnd = text.includes("\n") ? "\n" : "\r";
  let end = text.lastIndexOf(lineEnd) + 1;
  if (!text.includes('"')) return end || text.length;
  let quotes = text.slice(0, end).split('"').length - 1;
  for (let lines = 0; quotes % 2 === 1 && end > 1 && lines < 1000; lines++) {
    const earlier = text.lastIndexOf(lineEnd, end - 2) + 1;
    quotes -= text.slice(earlier, end).split('"').length - 1;
    end = earlier;
  }
  return end || text.length;
}
