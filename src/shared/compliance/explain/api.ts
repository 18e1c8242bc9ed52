import { z } from 'zod';
import type { Outlook } from '../../obligations/forecast/types';
import { dateSchema, type IsoDate } from '../../market/dates';
import { isinSchema } from '../../market/instrument';
import { method, topic } from '../../protocol/channel';
import type { DayChartView } from '../../desk/api';
import type { Attention } from '../../desk/attention';
import type { Figure } from '../../obligations/forecast/figure';

export interface Step {
  label: string;
  working: string;
  result: string;
  /** Set where the step is a test. `open`: it turns on a cap that is not yet known. */
  outcome?: 'passes' | 'fails' | 'open';
}

export interface Explanation extends Pick<Outlook, 'scheme' | 'state' | 'partial' | 'why' | 'earns'> {
  description: string;
  date: IsoDate;
  odds: Figure | null;
  /** The advice in words, where there is any to follow. */
  advice: string | null;
  chart: DayChartView;
  arithmetic: Step[];
  rule: { words: string; parameters: [string, string][]; readings: string[] };
}

/** With no date, of the day on screen; with no scheme, under the one that binds. */

export const explainDay = method(
  'explainDay',
  z.object({ isin: isinSchema, scheme: z.string().max(100).optional(), date: dateSchema.optional() }),
).returns<Explanation>();

export interface Priority {
  isin: string;
  description: string;
  group: string;
  attention: Attention;
  shown: {
    odds: Figure | null;
    /** What following the advice adds to the group's ratio today, beyond unchanged quoting and beyond stopping now. */
    gain: Figure;
    stillToEarn: Figure;
  };
  nextStep: string;
  latestStartUs: number | null;
}
/** The instruments on which quoting still earns: first those that need the trader, each part by what acting on them adds to their group's ratio. */
export const prioritiesTopic = topic<Priority[]>('priorities');
