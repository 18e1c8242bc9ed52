// Quotes that nobody can see must not stay in the market.
import { attendanceSetting } from '../../../shared/trading/risk/attendance';
import type { Core } from '../../core/core';
import type { Signal } from '../../base/signal';

/** The live quotes of this workstation's trader; colleagues answer for their own. */
export function ownLiveQuotes({ desk, trader, session }: Core): number {
  if (!desk || session.unsupported.pull) return 0;
  return [...desk.terms.keys()]
    .flatMap((isin) => desk.liveQuotes(isin))
    .filter((quote) => quote.trader === trader).length;
}

export function pullOwnQuotes(core: Core, because: string): void {
  const { desk, trader, session, gate, recorder } = core;
  if (!desk || recorder.sealed || session.unsupported.pull) return;
  // Also with nothing live, since automatic quoting may be about to start.
  if (ownLiveQuotes(core) > 0) core.warn(`Your quotes were pulled because ${because}.`);
  gate.pull({ kind: 'pull', ofTrader: trader, trader, algorithm: null });
}

/** `windows` gives the number of working windows whenever it changes. One that is open may be frozen. */
export function watchAttendance(core: Core, windows: Signal<number>, anyOpen = (): boolean => false): void {
  let cancel = (): void => {};
  core.offer(attendanceSetting);
  core.onClose(() => cancel());
  core.onClose(
    windows.on((count) => {
      cancel();
      if (count > 0) return;
      const { graceSeconds } = core.settings.get(attendanceSetting);
      cancel = core.clock.after(graceSeconds * 1000, () =>
        pullOwnQuotes(core, `no window ${anyOpen() ? 'responded' : 'was open'} for ${graceSeconds} seconds`),
      );
    }),
  );
}

export function screenLocked(core: Core): void {
  if (core.settings.get(attendanceSetting).lockedScreen === 'pull')
    pullOwnQuotes(core, 'the screen was locked');
}
