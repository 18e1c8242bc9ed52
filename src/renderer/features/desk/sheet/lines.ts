// Which lines the sheet has, from the instrument list and what the trader has searched for or folded.
import type { InstrumentView } from '../../../../shared/desk/api';
import { groupBy } from '../../../../shared/base/collections';

export type Line =
  | { kind: 'group'; id: string; members: InstrumentView[]; folded: boolean }
  | { kind: 'instrument'; id: string; instrument: InstrumentView };

/** The last group, so that matured bonds take no room among the live ones. */
export const NOT_TRADING = 'Not trading today';

export interface Filter {
  search: string;
  /** Null shows every instrument. */
  only: ReadonlySet<string> | null;
  folded: ReadonlySet<string>;
  /** The rows are in the order of `only`, without their groups. */
  ranked?: boolean;
}

function matches({ isin, description, group, maturity }: InstrumentView, words: string[]): boolean {
  const text = `${description} ${group} ${maturity.slice(0, 4)}`.toLowerCase();
  // A short number is a coupon or a year, and would match most ISINs by chance.
  return words.every((word) => text.includes(word) || (word.length > 4 && isin.toLowerCase().includes(word)));
}

function instrumentLine(instrument: InstrumentView): Line {
  return { kind: 'instrument', id: instrument.isin, instrument };
}

export function linesOf(instruments: InstrumentView[], { search, only, folded, ranked }: Filter): Line[] {
  const words = search.toLowerCase().replaceAll(',', '.').split(/\s+/).filter(Boolean);
  const shown = instruments.filter((each) => matches(each, words) && (only?.has(each.isin) ?? true));
  if (ranked && only) {
    const order = [...only];
    return shown.sort((a, b) => order.indexOf(a.isin) - order.indexOf(b.isin)).map(instrumentLine);
  }
  const tradingFirst = shown.sort((a, b) => Number(!a.terms) - Number(!b.terms));
  return [...groupBy(tradingFirst, ({ group, terms }) => (terms ? group : NOT_TRADING))].flatMap(
    ([id, members]): Line[] => {
      const isFolded = folded.has(id) && words.length === 0;
      return [
        { kind: 'group', id, members, folded: isFolded },
        ...(isFolded ? [] : members.map(instrumentLine)),
      ];
    },
  );
}

export function isinsOf(line: Line): string[] {
  return line.kind === 'group' ? line.members.map(({ isin }) => isin) : [line.id];
}

/** The instruments from one line to another, in either direction. */
export function isinsBetween(lines: Line[], from: number, to: number): string[] {
  const range = lines.slice(Math.min(from, to), Math.max(from, to) + 1);
  return range.flatMap((line) => (line.kind === 'group' && !line.folded ? [] : isinsOf(line)));
}
