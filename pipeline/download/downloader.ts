/** The only code that uses the network. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { InputError } from "../../model/core/errors.js";
import { sha256, writeWhole } from "../files.js";
import { PACKAGE } from "../package.js";

/** In a study's folder, it holds each whole answer until the command has succeeded. */
export const RESUME_FOLDER = ".downloads";
const AT_ONCE = 3;
const TRIES = 6;
/** A service that asks for a longer wait is left until the user comes back. */
const LONGEST_WAIT_S = 120;
const UNREACHABLE = [
  "ENOTFOUND",
  "EAI_AGAIN",
  "ECONNREFUSED",
  "ENETUNREACH",
  "EHOSTUNREACH",
  "UND_ERR_CONNECT_TIMEOUT",
];
const RESUMES = "What has arrived is kept: run the same command again to go on.";

export interface Request<Value> {
  url: string;
  /** The first byte and the last. */
  range?: readonly [number, number];
  /** Throws if the bytes are not whole, and they are then asked for again. An `InputError` is final. */
  read(bytes: Uint8Array): Value | Promise<Value>;
}

/** A failure that another try may mend. */
class Setback extends Error {
  constructor(
    cause: string,
    readonly waitS?: number,
    readonly tries = TRIES,
  ) {
    super(cause);
  }
}

/** An address as it may be shown and stored: a key, or a user's name and password, is left out. */
export function publicUrl(url: string): string {
  return url.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//");
}

export class Downloader {
  private readonly limit = pLimit(AT_ONCE);
  private readonly stop = new AbortController();
  private readonly store: string;

  constructor(
    folder: string,
    private readonly note: (text: string) => void,
    private readonly timing = { timeoutS: 60, firstWaitS: 1 },
  ) {
    this.store = join(folder, RESUME_FOLDER);
  }

  /** Undefined if the service has no such file, as over the sea. */
  async get<Value>(request: Request<Value>): Promise<Value | undefined> {
    const path = join(this.store, sha256(JSON.stringify([request.url, request.range])));
    if (existsSync(path)) {
      const kept = readFileSync(path);
      return kept.length > 0 ? request.read(kept) : undefined;
    }
    return this.limit(async () => {
      try {
        const { bytes = "", value } = await this.persist(request);
        writeWhole(path, bytes);
        return value;
      } catch (error) {
        // The first failure ends the other requests, and is the one that is reported.
        this.stop.abort(error);
        throw this.stop.signal.reason;
      }
    });
  }

  /** Forgets the answers, once they are of no more use. */
  discard(): void {
    rmSync(this.store, { recursive: true, force: true });
  }

  private async persist<Value>(request: Request<Value>): Promise<{ bytes?: Uint8Array; value?: Value }> {
    for (let attempt = 1; ; attempt++) {
      try {
        const bytes = await this.ask(request);
        return { bytes, value: bytes && (await request.read(bytes)) };
      } catch (error) {
        if (error instanceof InputError || this.stop.signal.aborted) throw error;
        const { message, tries, waitS = this.timing.firstWaitS * 2 ** (attempt - 1) } = setbackOf(error as Error);
        const place = publicUrl(request.url);
        if (attempt >= tries || waitS > LONGEST_WAIT_S) throw new InputError(`${place}: ${message}. ${RESUMES}`);
        this.note(`${place}: ${message}. Trying again in ${Math.ceil(waitS)} s.`);
        await sleep(1000 * waitS, undefined, { signal: this.stop.signal });
      }
    }
  }

  private async ask({ url, range }: Request<unknown>): Promise<Uint8Array | undefined> {
    const own = new AbortController();
    const abort = (): void => own.abort(new Setback(`no whole answer came within ${this.timing.timeoutS} s`));
    this.stop.signal.throwIfAborted();
    this.stop.signal.addEventListener("abort", abort);
    const timer = setTimeout(abort, 1000 * this.timing.timeoutS);
    try {
      const headers = {
        "user-agent": `suiden/${PACKAGE.version}`,
        ...(range && { range: `bytes=${range.join("-")}` }),
      };
      const response = await fetch(url, { headers, signal: own.signal });
      if (range && response.status === 200) {
        await response.body?.cancel();
        throw new InputError(`${publicUrl(url)}: the server ignores range requests. Use one that serves them.`);
      }
      const bytes = new Uint8Array(await response.arrayBuffer());
      if (response.status === 404 || response.status === 204) return undefined;
      if (!response.ok) throw refusalOf(url, response, bytes);
      if (bytes.length === 0) throw new Setback("the answer is empty");
      if (range) checkRange(range, response, bytes);
      return bytes;
    } finally {
      clearTimeout(timer);
      this.stop.signal.removeEventListener("abort", abort);
    }
  }
}

/** Only the end of the file may cut a range short. */
function checkRange([first, last]: readonly [number, number], { headers }: Response, { length }: Uint8Array): void {
  const [, start, size] = (/^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get("content-range") ?? "") ?? []).map(Number);
  if (start !== first || first + length !== Math.min(last + 1, size))
    throw new Setback("the answer is not the range that was asked for");
}

function setbackOf(error: Error): Setback {
  if (error instanceof Setback) return error;
  const cause = error.cause as (NodeJS.ErrnoException & Partial<AggregateError>) | undefined;
  const code: string = cause?.code ?? cause?.errors?.[0]?.code ?? "";
  if (UNREACHABLE.includes(code))
    return new Setback(`the server cannot be reached (${code}). Check the network and the address`, undefined, 2);
  return new Setback(`the answer is cut off or unreadable (${cause?.message ?? error.message})`);
}

function refusalOf(url: string, { status, headers }: Response, body: Uint8Array): Error {
  // Open-Meteo gives its reason as JSON, and names the limit that was met.
  const reason = /"reason"\s*:\s*"([^"]{1,300})"/.exec(new TextDecoder().decode(body))?.[1].replace(/\.$/, "");
  const cause = `the server answers ${status}${reason ? `: ${reason}` : ""}`;
  if (status !== 408 && status !== 429 && status < 500) return new InputError(`${publicUrl(url)}: ${cause}.`);
  const after = headers.get("retry-after") ?? "";
  const askedS = /^\d+$/.test(after) ? Number(after) : Math.max(0, (Date.parse(after) - Date.now()) / 1000);
  const limitS = { Minutely: 61, Hourly: 3600, Daily: 86_400 }[reason?.split(" ")[0] ?? ""];
  return new Setback(cause, Number.isNaN(askedS) ? limitS : askedS);
}
