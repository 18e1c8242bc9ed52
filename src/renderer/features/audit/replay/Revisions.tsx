import type { ReactNode } from 'react';
import { replayRevisions, type ReplayView } from '../../../../shared/audit/replay/api';
import type { ForecastVerdict } from '../../../../shared/compliance/verdicts/verdict';
import { useQuery, useSelection } from '../../../shell';
import { Notice, OUTLOOK_LOOKS, plural } from '../../../ui';
import { capitalise } from '../../../../shared/base/words';

function inWords(verdict: ForecastVerdict | null): string {
  if (!verdict) return 'no obligation';
  const states = Object.entries(verdict.states).map(
    ([scheme, state]) => `${capitalise(scheme)} ${OUTLOOK_LOOKS[state].word.toLowerCase()}`,
  );
  return `${states.join(', ')}, "${verdict.nextStep}"`;
}

/** Says where the screens, which today's code draws, differ from what the trader was told at this instant. */
export function Revisions({ replay: { date, folder, atUs } }: { replay: ReplayView }): ReactNode {
  const { view = [], error } = useQuery(replayRevisions, { date, folder });
  const { isin } = useSelection();
  if (error)
    return (
      <Notice tone="warn" banner>
        The day could not be compared with what the trader saw: {error}
      </Notice>
    );
  const now = view.filter(({ fromUs, toUs }) => fromUs <= atUs && atUs < toUs);
  const shown = now.find((revision) => revision.isin === isin) ?? now[0];
  if (!shown) return null;
  return (
    <Notice tone="warn" banner>
      <strong>Today&apos;s code computes otherwise for {plural(now.length, 'instrument')}.</strong> For{' '}
      {shown.description} the trader saw {inWords(shown.seen)} (version {shown.engine}); today it gives{' '}
      {inWords(shown.today)}.
    </Notice>
  );
}
