// The usual day, made once a run: its frames, and the records that the real terminal keeps of them.
import { closeSync, cpSync, mkdtempSync, openSync, readdirSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { sync } from '../../src/main/storage/journal/files';
import { dayPath } from '../../src/main/storage/journal/folder';
import { Feed, UPDATES_A_FRAME } from './feed';
import { at, LIBRARY, Market, type MarketState } from './market';
import { FIRST_DAY } from './quote-logs';
import { withSubject, type Subject } from './subject';

const UPDATES = 4_000_000;
export const OWN_SHARE = 1 / 4;

interface Stretch {
  path: string;
  from: MarketState;
  to: MarketState;
}

function once<T>(make: () => T) {
  let made: T | undefined;
  return () => (made ??= make());
}

function writeStretch(path: string, market: Market, until: string, updates: number): Stretch {
  const [from, untilUs] = [market.state, at(until)];
  const share = (untilUs - from.nowUs) / (at('17:30') - at('08:00'));
  const frames = Math.ceil((updates * share) / UPDATES_A_FRAME);
  const fd = openSync(path, 'w');
  for (let frame = 1; frame <= frames; frame++) {
    market.advance(
      from.nowUs + Math.round(((untilUs - from.nowUs) * frame) / frames),
      UPDATES_A_FRAME,
      OWN_SHARE,
    );
    if (frame === frames && until === '17:30') close(market);
    writeSync(fd, `${market.frame()}\n`);
  }
  closeSync(fd);
  return { path, from, to: market.state };
}

/** The venue's report is what makes the terminal seal the day. */
function close(market: Market) {
  market.removeAll('closed');
  market.report('phase', { phase: 'closed' });
  const rows = market.instruments
    .filter((it) => it.hasReportedCaps)
    .map(({ isin }) => ({ isin, commitmentsCap: '10', strategyCap: '15' }));
  market.report('venueReport', { date: FIRST_DAY, rows });
}

/** Or the system would still be writing the copy while a row is measured. */
export function copyToDisk(from: string, to: string) {
  cpSync(from, to, { recursive: true });
  for (const entry of readdirSync(to, { recursive: true, withFileTypes: true }))
    if (entry.isFile()) sync(join(entry.parentPath, entry.name), 'r+');
}

/** A terminal on `dataDir`, logged on to a feed that stands at `state`. */
export async function withTerminal<T>(
  dataDir: string,
  state: MarketState,
  use: (terminal: Subject, feed: Feed, openingMs: number) => Promise<T>,
  needsDesk = true,
) {
  const feed = await Feed.open(state);
  try {
    return await withSubject(async (terminal) => {
      const result = await use(
        terminal,
        feed,
        await terminal.openTerminal(dataDir, feed.url, LIBRARY, needsDesk),
      );
      await terminal.closeTerminal();
      return result;
    });
  } finally {
    await feed.close();
  }
}

export async function play(terminal: Subject, feed: Feed, { path, to }: Stretch) {
  await feed.play(path);
  await terminal.caughtUp(to.nowUs);
}

export class UsualDay {
  constructor(
    private readonly folder: string,
    readonly scale: number,
  ) {}

  newFolder() {
    return mkdtempSync(join(this.folder, 'data-'));
  }

  readonly frames = once(() => {
    const market = new Market();
    const [morning, day, evening] = ['09:00', '17:00', '17:30'].map((until, index) =>
      writeStretch(join(this.folder, `frames-${index}.jsonl`), market, until, UPDATES * this.scale),
    );
    return { morning, day, evening };
  });

  /** The terminal takes the day as fast as it can, and is closed at 17:00. */
  readonly untilFive = once(() => {
    const { morning, day } = this.frames();
    const dataDir = this.newFolder();
    return withTerminal(dataDir, morning.from, async (terminal, feed) => {
      const [startMs, startCpuMs] = [performance.now(), await terminal.cpuMs()];
      await feed.play(morning.path);
      await play(terminal, feed, day);
      const ms = performance.now() - startMs;
      return { dataDir, ms, cpuMs: (await terminal.cpuMs()) - startCpuMs };
    });
  });

  /** A copy of the records as they stand at 17:00. */
  async atFive() {
    const dataDir = this.newFolder();
    copyToDisk((await this.untilFive()).dataDir, dataDir);
    return { dataDir, state: this.frames().day.to };
  }

  readonly sealed = once(async () => {
    const { dataDir, state } = await this.atFive();
    await withTerminal(dataDir, state, async (terminal, feed) => {
      await feed.play(this.frames().evening.path);
      await terminal.sealed();
    });
    return { dataDir, path: dayPath(dataDir, 'practice', FIRST_DAY) };
  });

  readonly jsonLines = once(async () => {
    const [{ path }, lines] = [await this.sealed(), join(this.folder, 'events.jsonl')];
    await withSubject((subject) => subject.writeJsonLines(path, lines));
    return lines;
  });

  readonly foldToFive = once(async () => {
    const { path } = await this.sealed();
    return withSubject((subject) => subject.foldFromStart(path, at('17:00')));
  });
}
