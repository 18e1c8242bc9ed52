// The simulated days of a firm of ten workstations, as the database is given them. No day file is written.
import { generateKeyPairSync } from 'node:crypto';
import { quotedOf, type DayExtract } from '../../src/main/storage/database/extract';
import { sha256 } from '../../src/main/storage/journal/chain';
import {
  readSeal,
  sealedHead,
  signStatement,
  fingerprintOf,
  publicKeyOf,
} from '../../src/main/storage/journal/seal';
import type { DeskEvent } from '../../src/shared/desk/events';
import type { RecordedQuoting } from '../../src/shared/desk/firm-quoting';
import type { RecordedChange } from '../../src/shared/desk/packed-changes';
import { addDays, daysBetween } from '../../src/shared/market/dates';
import { terminalInstant, HOUR_US } from '../../src/shared/market/time';
import { listingsOn } from '../../src/shared/rulebook/listing';
import { BUILT_IN_RULES, rulesOn } from '../../src/shared/rulebook/day-rules';
import { Random } from '../../src/venue/random';
import { FIRST_DAY } from './quote-logs';
import { newActivity } from '../../src/shared/compliance/conduct/activity';

export const WORKSTATIONS = 10;
/** The whole firm's, and about what `bestfive simulate` makes of a day. */
const UPDATES_A_DAY = 11_000;
const FILLS_A_DAY = 420;
const HOURS = 9;
const AUTHOR = { marketMaking: true, algorithm: null };

/** The first practice day's list, with its maturities moved along so that it never runs out. */
function rulesFor(date: string) {
  const rules = rulesOn(BUILT_IN_RULES, FIRST_DAY);
  const moved = (it: { maturity: string }) => addDays(it.maturity, daysBetween(FIRST_DAY, date));
  return { ...rules, date, instruments: rules.instruments.map((it) => ({ ...it, maturity: moved(it) })) };
}

function quotesOf(random: Random, openUs: number, count: number, inYield: boolean, trader: string) {
  const stepUs = Math.floor((HOURS * HOUR_US) / count);
  const [tick, sign] = inYield ? [1000, -1] : [10_000, 1];
  let mid = inYield ? 2_000_000 : 100_000_000;
  return Array.from({ length: count }, (_, index): RecordedChange => {
    mid += random.integer(-1, 1) * tick;
    const [half, size] = [sign * random.integer(1, 4) * tick, random.integer(4, 12) * 5_000_000];
    const side = (price: number) => (index === count - 1 ? null : { price, size, hiddenSize: 0 });
    const atUs = openUs + index * stepUs + random.integer(0, stepUs - 1);
    const status = index === count - 1 ? 'withdrawn' : 'live';
    return { atUs, quoteId: 'Q1', trader, ...AUTHOR, status, bid: side(mid - half), ask: side(mid + half) };
  });
}

/** Every workstation hears all of the firm's quotes and trades, but each day one of them starts late. */
function marketOn(date: string) {
  const random = new Random(daysBetween('2000-01-01', date));
  const [rules, openUs] = [rulesFor(date), terminalInstant(date, '08:15')];
  const listings = listingsOn(rules);
  const count = Math.round(UPDATES_A_DAY / listings.length);
  const quotes = listings.map(
    ({ isin, quotedIn }, index) =>
      [isin, quotesOf(random, openUs, count, quotedIn !== 'price', `T${index % WORKSTATIONS}`)] as const,
  );
  const stamp = (venueUs: number, seq: number) => ({
    venueUs,
    localUs: venueUs,
    stream: `${date}.b58617b6.0`,
    seq,
  });
  const trades = Array.from({ length: FILLS_A_DAY }, (_, index) => {
    const at = stamp(openUs + Math.floor((index * HOURS * HOUR_US) / FILLS_A_DAY), index);
    const [tradeId, { isin }] = [`T${date}-${index}`, listings[index % listings.length]];
    const terms = { side: 'buy', price: '100.02', size: '5', passive: true, quoteId: 'Q1', trader: 'T0' };
    const settlement = {
      settlementDate: addDays(date, 2),
      route: 'MT518',
      counterparty: null,
      account: 'FIRM',
    };
    return [
      { kind: 'fill', tradeId, isin, ...terms, ...AUTHOR, ...at },
      { kind: 'confirmation', tradeId, ...settlement, ...at },
    ];
  }).flat();
  const cap = () => String(random.integer(3_000_000, 9_000_000) / 1e6);
  const rows = listings.map(({ isin }) => ({ isin, commitmentsCap: cap(), strategyCap: cap() }));
  const report = { kind: 'venueReport', date, rows, ...stamp(openUs + (HOURS + 0.4) * HOUR_US, 0) };
  const activity = listings.map(({ isin, instrument: { description, segment } }) => ({
    ...newActivity(),
    ...{
      isin,
      description,
      segment,
      edits: count,
      sidesModified: 4 * count,
      transactions: 7,
      quotedUs: HOURS * HOUR_US,
    },
  }));
  const heard = (fromUs: number, toUs: number) =>
    quotedOf(
      rules,
      quotes.map(([isin, changes]): [string, RecordedQuoting] => {
        const unobserved = [
          { fromUs: 0, toUs: fromUs },
          { fromUs: toUs, toUs: Infinity },
        ];
        const seen = () => changes.filter(({ atUs }) => atUs >= fromUs && atUs <= toUs);
        return [isin, { untilUs: Infinity, unobserved, imported: [], changes: seen, halts: () => [] }];
      }),
      { setAside: [], summaries: { activity } },
    );
  return { rules, openUs, trades, report, heard, late: daysBetween('2000-01-01', date) % WORKSTATIONS };
}

export class SimulatedFirm {
  private readonly stations = Array.from({ length: WORKSTATIONS }, () => ({
    key: generateKeyPairSync('ed25519').privateKey,
    last: null as { date: string; head: string } | null,
  }));

  get keys() {
    return this.stations.map(({ key }) => fingerprintOf(publicKeyOf(key)));
  }

  /** Each workstation's sealed day. With `hourly`, its states before that too, as a terminal sends them. */
  *extractsOn(date: string, hourly = false): Generator<DayExtract[]> {
    const { rules, openUs, trades, report, heard, late } = marketOn(date);
    const [whole, keys] = [heard(openUs, report.venueUs), this.keys];
    for (const [number, station] of this.stations.entries()) {
      const at = { venueUs: openUs, localUs: openUs };
      const trader = `T${number}`;
      const own = [
        {
          kind: 'dayOpened',
          mode: 'practice',
          participant: 'FIRM',
          contact: '',
          engine: '0',
          rules,
          v: 2,
          ...at,
        },
        ...Array.from({ length: 5 }, () => ({
          kind: 'refused',
          reason: 'the size is over the limit',
          trader,
          ...at,
        })),
        ...(number === late
          ? [{ kind: 'settingChanged', name: 'firm', value: { name: 'Simulated', trader }, ...at }]
          : []),
      ];
      // The database keeps a trade once, so the others' copies are not sent here.
      const events = [...own, ...(number === 0 ? trades : []), report] as DeskEvent[];
      const [chain, predecessor] = [sha256(`${keys[number]} ${date}`), station.last];
      const fromUs = openUs + (number === late ? HOUR_US / 2 : 0);
      const extractAt = (toUs: number): DayExtract => {
        const entries = events
          .filter(({ venueUs }) => venueUs <= toUs)
          .map((event, index) => ({ position: index + 1, event }));
        const [sealed, count] = [toUs === report.venueUs, entries.length];
        const about = { date, mode: 'practice', predecessor } as const;
        const counts = { rows: count, lastRow: count, count, blocks: 0, attachments: 0 };
        const seal = sealed
          ? signStatement({ ...about, ...counts, head: chain, late: false, sealedUs: toUs }, station.key)
          : null;
        const head = seal ? sealedHead(seal) : sha256(`${chain} ${toUs}`);
        const info = {
          ...about,
          format: 1,
          seal: seal && readSeal(seal),
          head,
          fingerprint: keys[number],
          lastPosition: count,
        };
        const kinds = [...new Set(entries.map(({ event }) => event.kind))];
        const header = { info, kinds, traders: [trader], reportedDates: sealed ? [date] : [] };
        return {
          header,
          chain,
          replaces: null,
          seal,
          entries,
          quoted: sealed && number !== late ? whole : heard(fromUs, toUs),
        };
      };
      const hours = Array.from(
        { length: hourly ? HOURS : 0 },
        (_, hour) => openUs + (hour + (number + 1) / WORKSTATIONS) * HOUR_US,
      );
      const extracts = [...hours, report.venueUs].map(extractAt);
      station.last = { date, head: extracts[extracts.length - 1].header.info.head };
      yield extracts;
    }
  }
}
