import { z } from 'zod';
import { dateSchema } from '../../market/dates';
import { method } from '../../protocol/channel';
import { writing } from '../records/api';
import { CAUSES, type Case } from './cases';
import type { Review } from './review';

export interface DailyReview extends Review {
  /** Set where it covers every workstation that the firm's database holds. */
  database: string | null;
  /** Why it cannot be signed off yet. */
  cannotSign: string | null;
  warnings: string[];
}

export const reviewDay = method('reviewDay', z.object({ date: dateSchema })).returns<DailyReview>();

export const reviewCases = method('reviewCases', z.object({})).returns<Case[]>();

/** Opens the case of an item, or takes it a step further. */
export const saveCase = method(
  'saveCase',
  z.object({
    ...writing,
    item: z.string().min(1).max(500),
    title: z.string().min(1).max(500),
    owner: z.string().trim().min(1, 'name who follows it up').max(100),
    cause: z.enum(CAUSES).nullable(),
    state: z.enum(['open', 'closed']),
  }),
);
