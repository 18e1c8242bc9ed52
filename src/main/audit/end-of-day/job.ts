import { systemClock } from '../../base/clock';
import type { Job } from '../../base/job';
import type { Sent } from './dispatcher';
import type { EndOfDayRequest } from './run';

/** For a running terminal, which has no inbox. */
export const endOfDayJob: Job<Omit<EndOfDayRequest, 'inbox'>, Sent[]> = {
  entry: 'end-of-day',
  async run(request, progress) {
    const { runEndOfDay } = await import('./run');
    const { days } = await runEndOfDay(request, { clock: systemClock, progress });
    return days.flatMap(({ sent }) => sent);
  },
};
