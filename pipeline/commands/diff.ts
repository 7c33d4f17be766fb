import { InputError } from "../../model/core/errors.js";
import { changesBetween, type Section } from "../compare/changes.js";
import { readStored, rememberStored, type Stored } from "../compare/snapshot.js";
import { displayPath } from "../files.js";
import { say } from "./print.js";

/** A run shows this many lines of each kind of change, and `diff` all. */
const BRIEF_LINES = 8;
const NO_CHANGE = "Inputs, settings, parameters, scores, yearly totals and flow are all the same.";

export function diff(first: string, second: string): void {
  const [before, after] = [first, second].map(readStored);
  if (before.kind !== after.kind)
    throw new InputError("One is a site and the other a result folder. Compare two of a kind.");
  const sections = changesBetween(before, after);
  say(sections.length > 0 ? `From ${displayPath(first)} to ${displayPath(second)}` : NO_CHANGE);
  printSections(sections, Number.POSITIVE_INFINITY);
}

/** After a folder was replaced. */
export function printChanges(before: Stored | undefined, folder: string): void {
  const after = before && rememberStored(folder);
  if (!before || !after) return;
  const sections = changesBetween(before, after);
  say(
    sections.length > 0
      ? "\nChanges since the results that these replace"
      : "\nNothing changed since the results that these replace.",
  );
  printSections(sections, BRIEF_LINES);
}

function printSections(sections: readonly Section[], most: number): void {
  for (const [heading, lines] of sections) {
    const more = lines.length > most ? [`and ${lines.length - most} more`] : [];
    say(["", heading, ...[...lines.slice(0, most), ...more].map((line) => `  ${line}`)].join("\n"));
  }
}
