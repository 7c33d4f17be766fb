/** The user's Markdown pages, and the files that they load. */
import { basename, dirname } from "node:path";
import { parse, YAMLError } from "yaml";
import { InputError } from "../../model/core/errors.js";
import { displayPath, portablePath, readBytes } from "../files.js";
import type { Files } from "../results/table.js";
import type { Study } from "../study/settings.js";

/** All of the user's go into this folder, where none can take the place of one of ours. */
export const OWN_FOLDER = "pages";
export const FRONT_MATTER = /^---[ \t]*\r?\n((?:.*\r?\n)*?)---[ \t]*(?:\r?\n|$)/;
/** Framework would run such a file as a data loader. */
const LOADER = /\.[^./]+\.(js|ts|py|r|rs|go|java|jl|php|sh|exe)$/i;

export interface OwnPage {
  /** Its path in the study's part of the site, without an extension. */
  page: string;
  title: string;
  markdown: string;
  /** As the study names it. */
  file: string;
}

export interface OwnPages {
  pages: OwnPage[];
  /** By their paths in the study's part of the site. */
  files: Files;
}

/** Every file that the study gives for its pages. */
export function ownPaths({ site }: Study): string[] {
  return [...new Set([...(site?.pages ?? []), ...(site?.files ?? [])])];
}

export function readOwnPages(study: Study): OwnPages {
  const { pages: pagePaths = [] } = study.site ?? {};
  const own: OwnPages = { pages: [], files: {} };
  const problems: string[] = [];
  const taken = new Map<string, string>();
  // Some file systems ignore case.
  const claim = (name: string, path: string): void => {
    const earlier = taken.get(name.toLowerCase());
    if (earlier) throw new InputError(`it and ${displayPath(earlier)} would both become ${name}. Rename one.`);
    taken.set(name.toLowerCase(), path);
  };
  for (const path of ownPaths(study)) {
    const bytes = readBytes(path, displayPath(path));
    try {
      const kind = study.site?.withhold.find((key) =>
        (study[key as keyof Study] as string[] | undefined)?.includes(path),
      );
      if (kind) throw new InputError(`site.withhold leaves out ${kind}, which this file holds. Do not publish it.`);
      if (pagePaths.includes(path)) {
        const page = parsePage(path, bytes);
        if (!page) continue;
        claim(`${page.page}.html`, path);
        own.pages.push({ ...page, file: portablePath(study.folder, path) });
      } else {
        const name = placeFile(path, pagePaths);
        claim(name, path);
        own.files[name] = bytes;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(`${displayPath(path)}: ${error.message}`);
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return own;
}

/** Undefined for a draft. */
function parsePage(path: string, bytes: Uint8Array): Omit<OwnPage, "file"> | undefined {
  if (!/\.md$/i.test(path))
    throw new InputError("site.pages takes Markdown files, named .md. List it under site.files.");
  const markdown = decode(bytes);
  const { title, draft } = frontMatterOf(markdown);
  if (draft) return undefined;
  const stem = basename(path).slice(0, -".md".length);
  const prose = markdown.replace(FRONT_MATTER, "").replace(/^(```|~~~)[\s\S]*?^\1/gm, "");
  return {
    page: `${OWN_FOLDER}/${stem.normalize().replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-") || "-"}`,
    title: String(title ?? /^# +(.*\S)/m.exec(prose)?.[1] ?? stem),
    markdown,
  };
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("it is not UTF-8 text. Save it as that.");
  }
}

function frontMatterOf(markdown: string): { title?: unknown; draft?: unknown } {
  const yaml = FRONT_MATTER.exec(markdown)?.[1];
  // Framework would run front matter that opens with ---js.
  if (yaml === undefined && /^---(?!-)/.test(markdown))
    throw new InputError("its front matter must be YAML between two lines of ---.");
  try {
    return parse(yaml ?? "") ?? {};
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    throw new InputError(`its front matter is not valid YAML. ${error.message.split(" at line")[0]}.`);
  }
}

/** A file keeps its path from the outermost folder of pages that holds it, so a page names it as on disk. */
function placeFile(path: string, pagePaths: readonly string[]): string {
  const [name] = pagePaths
    .map((page) => portablePath(dirname(page), path))
    .filter((relative) => !/^(\.\.\/|\w:)/.test(relative))
    .sort((a, b) => b.length - a.length);
  if (!name) throw new InputError("site.files must lie beside a page of site.pages, or in a folder there. Move it.");
  if (/\.md$/i.test(name)) throw new InputError("it is Markdown. List it under site.pages.");
  if (LOADER.test(name))
    throw new InputError("it is named like a data loader, and suiden runs none. List its output, or rename it.");
  if (/[[\]]/.test(name)) throw new InputError("its name has square brackets, which a site cannot serve. Rename it.");
  return `${OWN_FOLDER}/${name}`;
}
