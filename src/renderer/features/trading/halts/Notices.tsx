import { useCallback, useEffect, useMemo, type ReactNode } from 'react';
import { changeQuote } from '../../../../shared/desk/api';
import {
  noticesTopic,
  seenNoticesSetting,
  type HaltView,
  type NoticesView,
} from '../../../../shared/trading/halts/api';
import type { EpochUs } from '../../../../shared/market/time';
import {
  act,
  select,
  showDeskPanel,
  useReadOnly,
  useSetting,
  useTopic,
  useTopicState,
  useTopicValue,
} from '../../../shell';
import { Badge, Button, Count, Empty, formatClock, Loaded, Notice, plural, type Look } from '../../../ui';
import { endWords } from './Limits';

interface Line extends Look {
  key: string;
  atUs: EpochUs;
  title: string;
  text: string;
  effect: string;
}

const SEEN_KEPT = 500;

function keyOf({ atUs, noticeId }: NoticesView['notices'][number]): string {
  return `${atUs} ${noticeId}`;
}

/** The notices that nobody at this workstation has seen, and what marks them as seen. */
function useUnseen(notices: NoticesView['notices']): [NoticesView['notices'], () => void] {
  const [seen, save] = useSetting(seenNoticesSetting);
  const unseen = useMemo(
    () => (seen ? notices.filter((it) => !seen.keys.includes(keyOf(it))) : []),
    [seen, notices],
  );
  const markSeen = useCallback(() => {
    if (seen && unseen.length > 0)
      void save({ keys: [...seen.keys.slice(-SEEN_KEPT), ...unseen.map(keyOf)] });
  }, [seen, unseen, save]);
  return [unseen, markSeen];
}

function haltLine(halt: HaltView): Line {
  const { isin, fromUs, title, description, reason, effect, endedUs } = halt;
  const text = `${description}. ${endWords(halt)}. ${reason}`;
  const tone = endedUs === null ? 'bad' : 'muted';
  return { key: `${fromUs} ${isin}`, atUs: fromUs, title, text, effect, tone, shape: 'pause' };
}

function NoticeTable({ view: { halts, notices } }: { view: NoticesView }): ReactNode {
  const [, markSeen] = useUnseen(notices);
  useEffect(markSeen, [markSeen]);
  const lines = [
    ...halts.map(haltLine),
    ...notices.map((notice): Line => ({ ...notice, key: keyOf(notice), tone: 'info' })),
  ].sort((a, b) => b.atUs - a.atUs);
  if (lines.length === 0) return <Empty title="No halt or notice today" />;
  return (
    <table className="table notices-table" aria-label="Halts and notices">
      <thead>
        <tr>
          <th scope="col">Time</th>
          <th scope="col">Type</th>
          <th scope="col">Notice</th>
          <th scope="col">Effect on obligations</th>
        </tr>
      </thead>
      <tbody>
        {lines.map(({ key, atUs, title, text, effect, tone, shape }) => (
          <tr key={key}>
            <td>{formatClock(atUs)}</td>
            <td>
              <Badge tone={tone} shape={shape}>
                {title}
              </Badge>
            </td>
            <td>{text}</td>
            <td className={effect ? undefined : 'muted'}>{effect || 'None'}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Notices(): ReactNode {
  return (
    <Loaded state={useTopicState(noticesTopic)} empty="No trading day is open yet">
      {(view) => <NoticeTable view={view} />}
    </Loaded>
  );
}

export function NoticeCount(): ReactNode {
  return <Count value={useTopicValue(noticesTopic, ({ halts, notices }) => halts.length + notices.length)} />;
}

function showHalts(halts: HaltView[]): void {
  const [only] = halts;
  if (only && halts.length === 1) select(only.isin);
  showDeskPanel(halts.length === 1 ? 'breakers' : 'notices');
}

function RunningHalts({ halts }: { halts: HaltView[] }): ReactNode {
  const [newest] = halts;
  if (!newest) return null;
  const button = (
    <Button small onClick={() => showHalts(halts)}>
      Show the halt
    </Button>
  );
  return (
    <Notice banner tone="warn" actions={button}>
      {newest.description} is halted: {newest.title.toLowerCase()}. {endWords(newest)}.
      {halts.length > 1 && ` So ${halts.length === 2 ? 'is' : 'are'} ${plural(halts.length - 1, 'other')}.`}
    </Notice>
  );
}

function EndedHalts({ halts }: { halts: HaltView[] }): ReactNode {
  const readOnly = useReadOnly();
  const [newest] = halts;
  if (!newest) return null;
  const quotes = halts.flatMap(({ isin, quotesToResume }) =>
    quotesToResume.map((quoteId) => ({ isin, quoteId })),
  );
  const changeAll = (kind: 'resumeQuote' | 'withdrawQuote'): void =>
    quotes.forEach((quote) => void act(changeQuote, { ...quote, kind }));
  const buttons = (
    <>
      <Button small unavailable={readOnly} onClick={() => changeAll('resumeQuote')}>
        Resume at the old prices
      </Button>
      <Button small unavailable={readOnly} onClick={() => changeAll('withdrawQuote')}>
        Withdraw
      </Button>
    </>
  );
  return (
    <Notice banner tone="warn" actions={buttons}>
      {halts.length === 1 ? `The halt of ${newest.description} has` : `${halts.length} halts have`} ended,
      leaving {plural(quotes.length, 'quote')} of ours suspended.
    </Notice>
  );
}

function NewNotice({ notices }: Pick<NoticesView, 'notices'>): ReactNode {
  const [[newest, ...others], markSeen] = useUnseen(notices);
  if (!newest) return null;
  const buttons = (
    <>
      <Button small onClick={() => showDeskPanel('notices')}>
        {others.length > 0 ? `Show ${others.length} more` : 'Show notices'}
      </Button>
      <Button small onClick={markSeen}>
        Dismiss
      </Button>
    </>
  );
  return (
    <Notice banner tone="info" actions={buttons}>
      <strong>{newest.title}.</strong> {newest.text} {newest.effect}
    </Notice>
  );
}

export function NoticeBanner(): ReactNode {
  const view = useTopic(noticesTopic);
  if (!view) return null;
  const { halts, notices, suspended } = view;
  return (
    <>
      {suspended ? (
        <Notice banner tone="bad">
          The venue has suspended the firm. It takes no quotes or orders from us, and the time is lost.
        </Notice>
      ) : (
        <NewNotice notices={notices} />
      )}
      <RunningHalts halts={halts.filter(({ endedUs }) => endedUs === null)} />
      <EndedHalts halts={halts.filter(({ quotesToResume }) => quotesToResume.length > 0)} />
    </>
  );
}
