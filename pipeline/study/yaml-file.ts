import { type Document, isMap, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { decodeText } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { displayPath, readSource, sha256 } from "../files.js";

export type Tree = { [key: string]: unknown };
export type KeyPath = readonly PropertyKey[];

export function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A YAML file of keys, which can say on which line a key stands. */
export class YamlFile {
  readonly tree: Tree;
  readonly sha256: string;
  readonly warnings: string[] = [];
  private readonly document: Document;
  private readonly lines = new LineCounter();

  constructor(readonly path: string) {
    const source = readSource(path);
    this.sha256 = sha256(source.bytes);
    // Text copied from a web page or typed with a Japanese keyboard has spaces that YAML does not take as such.
    const text = decodeText(source, { warn: (message) => this.warnings.push(message) }).replace(
      /(?<=^\s*|:)[\u00a0\u3000]/gm,
      " ",
    );
    this.document = parseDocument(text, { lineCounter: this.lines, prettyErrors: false, merge: true });
    const faults = this.document.errors.slice(0, 1).map(({ pos, message }) => {
      const { line } = this.lines.linePos(pos[0]);
      return `${source.name}, line ${line}: this is not valid YAML. ${message}. Indent with spaces, and quote text that holds : # or *.`;
    });
    if (faults.length > 0) throw new InputError(faults);
    let tree: unknown;
    try {
      tree = this.document.toJS();
    } catch (error) {
      throw new InputError(
        `${source.name}: this is not valid YAML. ${(error as Error).message}. Quote a glob that begins with *.`,
      );
    }
    if (!isTree(tree)) throw new InputError(`${source.name} holds no keys. It needs lines such as "name: My river".`);
    this.tree = tree;
  }

  /** The file and line of a key, if this file has it. */
  placeOf(keys: KeyPath): string | undefined {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of keys) {
      const pair = isMap(node)
        ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
        : undefined;
      const found = pair?.key ?? (isSeq(node) && typeof key === "number" ? node.items[key] : undefined);
      if (!found) return undefined;
      offset = (found as { range: number[] }).range[0];
      node = pair ? pair.value : found;
    }
    return keys.length === 0
      ? displayPath(this.path)
      : `${displayPath(this.path)}, line ${this.lines.linePos(offset).line}`;
  }
}

export function valueAt(tree: unknown, keys: readonly string[]): unknown {
  return keys.reduce((node, key) => (isTree(node) ? node[key] : undefined), tree);
}
