import { basename } from "node:path";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, resolveParameters } from "../../model/basin/parameters.js";
import type { Commands, ParameterOrigin } from "../../presentation/study.js";
import { portablePath } from "../files.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Study } from "../study/settings.js";
import type { Chapter } from "./chapter.js";

export function provenanceChapter({ study, setup }: Prepared): Chapter {
  const structure = structureOf(setup);
  const defaults = resolveParameters({}, structure);
  const origins = PARAMETER_NAMES.filter((name) => isUsed(name, structure)).map(
    (name): ParameterOrigin => ({
      name,
      origin: name in study.overrides ? "overridden" : name in study.parameters ? "set" : "default",
      default: defaults[name],
      mapped: name in (setup.parameterMaps ?? {}),
    }),
  );
  return {
    page: "provenance",
    title: "Provenance",
    question: "What was this site made from, and how can it be made again?",
    json: { "parameter-origins": origins },
  };
}

/** For a POSIX shell. */
function shellWord(word: string): string {
  const safe = word.startsWith("-") ? `./${word}` : word;
  return /^[\w./-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", "'\\''")}'`;
}

/** As typed in the first study's folder. A path from further off than the folder above would show the author's disk. */
export function siteCommands(studies: readonly Study[], parameterFile: string | undefined): Commands {
  let shortened = false;
  const named = new Set<string>();
  const wordFor = (path: string, parts: number): string => {
    const relative = portablePath(studies[0].folder, path);
    const segments = relative.split("/").filter((segment) => segment !== "..");
    const isFar = /^(\.\.\/\.\.\/|\w:)/.test(relative) || (relative.startsWith("../") && segments.length > 2);
    if (!isFar) return shellWord(relative);
    shortened = true;
    if (parts === 1) return shellWord(basename(path));
    const [folder, file] = [basename(path.slice(0, -basename(path).length)), basename(path)];
    // Two far folders may share a name.
    const name = named.has(folder) ? `${folder}-${named.size + 1}` : folder;
    named.add(name);
    return shellWord(`../${name}/${file}`);
  };
  const files = studies.map(({ sources }) => wordFor(sources[0].path, 2)).join(" ");
  const overlay = parameterFile ? ` --parameters ${wordFor(parameterFile, 1)}` : "";
  return {
    build: `suiden build ${files}${overlay} --out site`,
    verify: `suiden verify ${files} site${overlay}`,
    firstStudy: studies[0].name,
    shortened,
  };
}
