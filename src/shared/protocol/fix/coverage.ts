// Which messages and fields are read, for `fix-check` to tell a firm.

/** The header and trailer, which the session layer and the check for resends read. */
const HEADER = [8, 9, 10, 34, 35, 43, 49, 52, 56, 97, 115, 122, 128, 1128];
const INSTRUMENT = [22, 48, 55, 454, 455, 456];
const PARTIES = [447, 448, 452, 453];
const QUOTE = [
  ...[INSTRUMENT, PARTIES].flat(),
  ...[
    38, 60, 62, 63, 100, 110, 117, 126, 131, 132, 133, 134, 135, 207, 293, 294, 295, 296, 299, 301, 302, 367,
  ],
  ...[390, 423, 537, 625, 632, 634, 647, 648, 854, 1166, 1171, 1629, 1749, 1750, 1751, 1867, 1916],
];
const ANSWER = [...QUOTE, 58, 297, 298, 300, 368, 649, 893, 1167, 1170, 1328, 1865];
const TRADE = [
  ...[INSTRUMENT, PARTIES].flat(),
  ...[11, 17, 19, 31, 32, 37, 41, 54, 58, 60, 75, 117, 150, 236, 299, 390, 423, 526, 527, 571, 572, 851, 854],
  ...[880, 1003, 1126, 1166, 1751, 1867],
];
const BOOK = [...INSTRUMENT, 236, 268, 269, 270, 271, 275, 276, 278, 279, 280, 282, 290, 423, 1023, 1070];

/** `figures`: it can change a quote. `link`: only a live link has a use for it. */
export type Use = 'figures' | 'link';

const READ: Record<string, [use: Use, tags: number[]] | undefined> = {
  S: ['figures', QUOTE],
  i: ['figures', QUOTE],
  Z: ['figures', [...INSTRUMENT, ...PARTIES, 60, 100, 117, 207, 295, 298, 301, 537, 1166, 1751]],
  AI: ['figures', ANSWER],
  b: ['figures', ANSWER],
  CW: ['figures', ANSWER],
  8: ['figures', [...TRADE, 14, 39, 44, 151]],
  AE: ['figures', [...TRADE, 1, 487, 552, 568, 748, 856, 912, 939]],
  D: ['figures', [11]],
  F: ['figures', [11]],
  G: ['figures', [11]],
  3: ['figures', [45, 58, 379]],
  j: ['figures', [45, 58, 379]],
  5: ['figures', [58]],
  A: ['figures', [98, 108, 141, 553, 554, 1137]],
  0: ['link', [112]],
  1: ['link', [112]],
  2: ['link', [7, 16]],
  4: ['link', [36, 123]],
  W: ['link', BOOK],
  X: ['link', BOOK],
  Y: ['link', [58, 262]],
  f: ['link', [...INSTRUMENT, 58, 60, 326]],
  h: ['link', [...INSTRUMENT, 58, 60, 340]],
  B: ['link', [42, 58, 148]],
  AQ: ['link', [58, 568, 748, 749, 750]],
};

export function useOf(type: string): Use | null {
  return (Object.hasOwn(READ, type) && READ[type]?.[0]) || null;
}

export function isRead(type: string, tag: number): boolean {
  return useOf(type) !== null && (HEADER.includes(tag) || READ[type]?.[1].includes(tag) === true);
}

/** FIX leaves the tags from here on, and the types that start with U, to agreement between the two firms. */
export const FIRST_OWN_TAG = 5000;

/** What passing over a standard field of a quote takes for granted. */
export const TAKEN_FOR_GRANTED: Record<number, string | undefined> = {
  1: "every account's quotes are the firm's, and replace each other",
  15: "sizes are in the instrument's own currency",
  50: "one trader's quote replaces another's on the same instrument",
  64: 'the settlement date is the regular one',
  336: 'the quote is for the main trading session',
  529: 'the quote is market making, unless this is the market-making tag',
};
