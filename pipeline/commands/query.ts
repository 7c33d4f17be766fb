import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { tableFromIPC } from "apache-arrow";
import { Database } from "../../presentation/sql/database.js";
import { describeTable, listColumns } from "../query/catalogue.js";
import { connect } from "../query/engine.js";
import { openResults } from "../query/folder.js";

export async function query(location: string, sql: string | undefined): Promise<void> {
  const folder = openResults(location);
  const streams = new Map(folder.tables.map((name) => [name, folder.read(`${name}.arrow`)]));
  const tables = [...streams].map(([name, bytes]) => describeTable(name, tableFromIPC(bytes)));
  if (sql === undefined) return void process.stdout.write(listColumns(tables));

  const database = await Database.open(await connect(), tables, async (name) => streams.get(name) as Uint8Array);
  for await (const piece of (await database.ask(sql)).csv()) {
    // A name cannot steer the terminal, but reaches a file as it is.
    const text = process.stdout.isTTY ? stripVTControlCharacters(piece) : piece;
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }
}
