// The latest block, and how fast blocks come.
import type { Head } from "../facts";
import { A_WHILE, LONG } from "./memory";
import type { Source } from "./source";

const PACE_BLOCKS = 20;

export async function readHead(source: Source, last: Head | undefined): Promise<Head> {
  const { nodeInfo, syncInfo } = await source.comet.status();
  const [height, time] = [syncInfo.latestBlockHeight, syncInfo.latestBlockTime.getTime()];
  // Servers behind one address can take turns at two heights, and that is no progress.
  const peak = Math.max(last?.peak ?? 0, last?.height ?? 0);
  const movedAt = !last ? Math.min(time, Date.now()) : height > peak ? Date.now() : last.movedAt;
  const lifetime = height > 2 * PACE_BLOCKS ? LONG : A_WHILE;
  const blockMs = await source.memory.recall("pace", lifetime, () => pace(source, height));
  return {
    chainId: nodeInfo.network,
    height,
    time,
    isCatchingUp: syncInfo.catchingUp,
    movedAt,
    peak,
    blockMs,
  };
}

async function pace({ comet }: Source, height: number): Promise<number | undefined> {
  const page = await comet.blockchain(Math.max(1, height - PACE_BLOCKS), height).catch(() => undefined);
  const times = (page?.blockMetas ?? []).map(({ header }) => header.time.getTime()).sort((a, b) => a - b);
  const gaps = times.slice(1).map((time, at) => time - (times[at] ?? time));
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 2)];
}
