/** What each weir may take: its capacity, its right, or its record. */

import { InputError } from "../../core/errors.js";
import { LEAP_DAY } from "../../core/time.js";
import { RIGHT_NAMES, type Scheme } from "./scheme.js";
import { imposedAt, type Works } from "./works.js";

/** The variable and the cell that remember what each weir with a yearly right has taken. */
export function rightMemories({ weirs, districts }: Works): ([name: string, cell: number] | undefined)[] {
  const used: number[] = [];
  return weirs.map(({ id, cell, district, yearlyRight }) => {
    if (!yearlyRight) return undefined;
    const inBasin = weirs.find((other) => other.district === district && other.cell >= 0)?.cell;
    const home = cell >= 0 ? cell : (districts[district].cells[0] ?? inBasin);
    const name = RIGHT_NAMES[used.filter((other) => other === home).length];
    if (!name)
      throw new InputError(
        `The weir ${id} shares a cell with ${RIGHT_NAMES.length} others that have a yearly right. Use smaller cells, or merge them.`,
      );
    used.push(home);
    return [name, home];
  });
}

export class Rights {
  private readonly memories: ReturnType<typeof rightMemories>;

  constructor(private readonly scheme: Scheme) {
    this.memories = rightMemories(scheme.works);
  }

  /** At midnight. */
  renew(): void {
    const { works, clock, occasional } = this.scheme;
    for (const [index, memory] of this.memories.entries())
      if (memory && clock.calendarDay === works.weirs[index].yearlyRight?.firstDay && clock.leapYearDay !== LEAP_DAY)
        occasional[memory[0]][memory[1]] = 0;
  }

  /** Of this year's right. */
  leftM3(index: number): number {
    const memory = this.memories[index];
    const volumeM3 = this.scheme.works.weirs[index].yearlyRight?.volumeM3 ?? Number.POSITIVE_INFINITY;
    return memory ? Math.max(0, volumeM3 - this.scheme.occasional[memory[0]][memory[1]]) : volumeM3;
  }

  /** What a weir tries to take over some seconds. A record replaces its demand, its capacity and its right. */
  dueM3(index: number, wantedM3: number, seconds: number): number {
    const { works, clock, flows } = this.scheme;
    const { capacityM3s, rightM3s, imposed } = works.weirs[index];
    const recordedM3s = works.without?.includes("intake") ? Number.NaN : imposedAt(imposed, clock.minute);
    if (recordedM3s >= 0) {
      flows.weirs.allowed[index] += recordedM3s * seconds;
      return recordedM3s * seconds;
    }
    const rateM3s = Math.min(capacityM3s, rightM3s?.[clock.leapYearDay] ?? Number.POSITIVE_INFINITY);
    const allowedM3 = Math.min(rateM3s * seconds, this.leftM3(index));
    flows.weirs.allowed[index] += allowedM3;
    return Math.max(0, Math.min(wantedM3, allowedM3));
  }

  /** Books an intake, or one that is given back if it is negative. */
  take(index: number, m3: number): void {
    const { flows, occasional } = this.scheme;
    flows.weirs.intake[index] += Math.max(m3, -flows.weirs.intake[index]);
    const memory = this.memories[index];
    if (memory) occasional[memory[0]][memory[1]] += Math.max(m3, -occasional[memory[0]][memory[1]]);
  }
}

/**
 * A shortage by its causes. What exceeds the capacity would be lacking under any right and river, and what else exceeds
 * the rights would be lacking in any river. Water that was left for senior weirs counts with the rights.
 */
export function splitShortage(
  shortageM3: number,
  { demandM3, capacityM3, allowedM3, yieldedM3 }: Record<"demandM3" | "capacityM3" | "allowedM3" | "yieldedM3", number>,
): Record<"capacity" | "right" | "river", number> {
  const capacity = Math.min(shortageM3, Math.max(0, demandM3 - capacityM3));
  const barredM3 = Math.max(0, Math.min(demandM3, capacityM3) - allowedM3) + yieldedM3;
  const slackM3 = 1e-9 * demandM3;
  const right = barredM3 > slackM3 ? Math.min(shortageM3 - capacity, barredM3) : 0;
  const river = shortageM3 - capacity - right;
  return { capacity, right, river: river > slackM3 ? river : 0 };
}
