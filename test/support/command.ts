/** Runs the command line, in a process of its own or in this one. */
import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { inject } from "vitest";
import { tally } from "../../pipeline/cache/cache.js";

const BIN = fileURLToPath(new URL("../../bin/suiden.js", import.meta.url));
const CLI = fileURLToPath(new URL("../../lib/pipeline/cli.js", import.meta.url));

export const startSuiden = (args, env = {}) =>
  spawn(process.execPath, [BIN, ...args], { env: { ...process.env, ...env } });

/** As a user runs it. */
export function suidenProcess(args, env = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [BIN, ...args],
      { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Thrown in place of `process.exit`, which the parser of arguments calls. */
class Exit extends Error {}

/** An error that would crash the command rejects the promise. */
async function runHere(args) {
  const { argv, exit, stdout, stderr } = process;
  const { SUIDEN_CACHE } = process.env;
  const listeners = stdout.listeners("error");
  const writes = new Map([stdout, stderr].map((stream) => [stream, stream.write]));
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed))
    process[name].write = (text) => {
      printed[name] += text;
      return true;
    };
  process.argv = [argv[0], BIN, ...args];
  process.exit = (code) => {
    process.exitCode = code;
    throw new Exit();
  };
  tally.clear();
  try {
    // The query makes Node evaluate the entry again, with the modules below it already loaded.
    await import(`${CLI}?${randomUUID()}`).catch((error) => {
      if (!(error instanceof Exit)) throw error;
    });
    return { code: process.exitCode ?? 0, ...printed };
  } finally {
    Object.assign(process, { argv, exit, exitCode: undefined });
    process.env.SUIDEN_CACHE = SUIDEN_CACHE;
    for (const [stream, write] of writes) stream.write = write;
    for (const listener of stdout.listeners("error")) if (!listeners.includes(listener)) stdout.off("error", listener);
  }
}

let last = Promise.resolve();

/**
 * A new process spends over a second on loading modules, so `npm test` runs commands in the test's process, one at a time.
 * A command with an environment of its own gets a process, as does every command of the system tests.
 */
export function suiden(args, env) {
  if (env || !inject("commandsInProcess")) return suidenProcess(args, env);
  const ended = last.then(() => runHere(args));
  last = ended.catch(() => {});
  return ended;
}
