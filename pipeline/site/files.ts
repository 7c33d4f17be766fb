import { type Files, type ResultTable, sliceRows, toArrow } from "../results/table.js";
import type { Chapter } from "./chapter.js";
import { compress } from "./compress.js";

type File = [name: string, content: Files[string]];

/** What a chapter's page can load. Framework publishes those that some page names. */
export function filesOf({ page, tables = {}, facilities, json = {}, onDemand }: Chapter): File[] {
  const parts = Object.entries(facilities ?? {}).flatMap(([name, count]) => splitTable(name, tables[name], count));
  return [
    ...Object.entries(tables).map(([name, table]) => tableFile(name, table)),
    ...Object.entries(json).map(([name, value]): File => [`${name}.json`, JSON.stringify(value)]),
    ...(onDemand || facilities ? listed(page, [...Object.entries(onDemand ?? {}), ...parts]) : []),
  ];
}

/** It has the extension of Arrow streams. With .arrow, Framework would fetch its own copy of the library. */
export function tableFile(name: string, table: ResultTable): File {
  return [`${name}.arrows`, compress(toArrow(table, "single"))];
}

function splitTable(name: string, table: ResultTable, count: number): File[] {
  return Array.from({ length: count }, (_, index) => {
    const rows = Object.values(table)[0].length / count;
    return tableFile(`${name}-${index}`, sliceRows(table, index * rows, (index + 1) * rows));
  });
}

/** Framework publishes only the files that code names in full, so a module names them all. */
function listed(page: string, files: readonly File[]): File[] {
  const entries = files.map(
    ([name]) => `${JSON.stringify(name)}: FileAttachment(${JSON.stringify(`./${page}-${name}`)})`,
  );
  const module = `import { FileAttachment } from "observablehq:stdlib";\nexport const files = { ${entries.join(", ")} };\n`;
  return [[`${page}-files.js`, module], ...files.map(([name, content]): File => [`${page}-${name}`, content])];
}
