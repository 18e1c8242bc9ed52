// The signs that a book's own cap is off, and what each is worth in a market of which there are no reports.
// All is in logarithms: the published cap is the book's times e^(Σ sign × effect).

interface Belief {
  effect: number;
  /** The standard deviation of the effect among markets. */
  doubt: number;
  /** It tells how the day will go on, which past books show without any report. */
  ofDay?: true;
}

export const BELIEFS = {
  /** Always 1: whatever else sets this market's caps apart from its book. */
  book: { effect: -0.08, doubt: 0.1 },
  /** What the makers beyond the best five would add. */
  hidden: { effect: 0.5, doubt: 0.4 },
  /** The share of the time that the best five were full, where wider makers count. */
  full: { effect: 0.25, doubt: 0.22 },
  /** What the makers' differences add to the formula. Makers change places, so they differ less than ranks do. */
  unlike: { effect: -0.2, doubt: 0.3 },
  /** The mean spread over that of the tightest three, and the widest over the mean, beyond what is usual. */
  inner: { effect: -0.2, doubt: 0.3 },
  outer: { effect: -0.25, doubt: 0.3 },
  /** How much spreads move from minute to minute, beyond a calm book's. Each maker's best hours take its tightest minutes. */
  jitter: { effect: -0.8, doubt: 0.5 },
  /** The share of the best hours that is yet to be seen. The next three are scaled by it. */
  unseen: { effect: 0, doubt: 0.2, ofDay: true },
  /** How near the opening it is. */
  opening: { effect: -0.45, doubt: 0.8, ofDay: true },
  /** The last two hours against the two before, and the last hour against the one before. */
  trend: { effect: 0.2, doubt: 0.5, ofDay: true },
  turn: { effect: 0.5, doubt: 0.5, ofDay: true },
  /** The mean spread over the tightest, beyond what is usual. */
  lead: { effect: 0, doubt: 0.2 },
  /** How much further out than now the widest maker has been: one that comes into sight only when others are away. */
  glimpse: { effect: 0.1, doubt: 0.2 },
} satisfies Record<string, Belief>;

export type Sign = keyof typeof BELIEFS;
export const SIGNS = Object.keys(BELIEFS) as Sign[];

export function isOfDay(sign: Sign): boolean {
  return 'ofDay' in BELIEFS[sign];
}
