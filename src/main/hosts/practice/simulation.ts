// Whole practice days at full speed, through the same core, checks and journal as a day on screen.
import { rmSync } from 'node:fs';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { ManualClock } from '../../base/clock';
import { FirmLog } from '../../storage/firm-log/firm-log';
import { startDate, venueFolder } from './first-start';
import type { Lockstep } from './lockstep';
import { LOCKSTEP_VENUE } from './lockstep-venue';
import { ScriptedTrader } from './scripted-trader';
import { ThreadedVenue } from './threaded-venue';
import { firstDayOfTodaysMarket, keepIssuing } from './todays-market';

export interface SimulationOptions {
  dataDir: string;
  seed: number;
  date?: IsoDate;
  days: number;
  edits: number;
}

export interface SimulatedDay {
  date: IsoDate;
  edits: number;
  fills: number;
  refused: number;
}

/** Quotes the rig's present day to its seal. */
export async function simulateDay(rig: Lockstep, seed: number, edits: number): Promise<SimulatedDay> {
  const trader = new ScriptedTrader(rig.core, seed, edits);
  const stop = rig.stepped.on(() => trader.step());
  try {
    await rig.finishDay(trader.stepUs);
  } finally {
    stop();
  }
  const { fault } = rig.core.recorder;
  if (fault) throw new InputError(fault);
  return {
    date: rig.desk.date,
    edits: trader.edits,
    fills: rig.desk.state.fills.size,
    refused: trader.refused,
  };
}

export async function simulate(
  options: SimulationOptions,
  onDay: (day: SimulatedDay) => unknown = () => {},
): Promise<SimulatedDay[]> {
  const { dataDir, seed, edits } = options;
  const { facts } = new FirmLog(dataDir, 'practice');
  const firstDay = firstDayOfTodaysMarket(facts);
  const date = startDate(dataDir, options.date, firstDay);
  // A folder that began on today's market goes on with its own bonds and yields.
  const scenario = firstDay ? { recentYields: true } : undefined;
  const clock = new ManualClock();
  // The terminal's code loads while the venue's thread starts.
  const [venue, { Lockstep }] = await Promise.all([
    ThreadedVenue.open({ ...LOCKSTEP_VENUE, seed, date, scenario }, clock),
    import('./lockstep'),
  ]);
  const days: SimulatedDay[] = [];
  try {
    const rig = await new Lockstep(venue, venue, { dataDir, clock }).start();
    try {
      keepIssuing(rig.core, date);
      // A practice market left here by the terminal would come back on a day that is now past.
      rmSync(venueFolder(dataDir), { recursive: true, force: true });
      while (days.length < options.days) {
        if (days.length > 0) await rig.nextDay();
        const day = await simulateDay(rig, seed, edits);
        days.push(day);
        onDay(day);
      }
    } finally {
      await rig.close();
    }
  } finally {
    await venue.close();
  }
  return days;
}
