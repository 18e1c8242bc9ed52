// Every change of the rules ends here: it is checked, shown on past days, and recorded with a reason.
import { useEffect, useState, type ReactNode } from 'react';
import {
  changeRules,
  previewRuleChange,
  type RulePreview,
} from '../../../../shared/compliance/rule-changes/api';
import type { RuleDraft } from '../../../../shared/compliance/rule-changes/drafts';
import type { DayPreview } from '../../../../shared/compliance/rule-changes/preview';
import { useAction, useQuery, useLogin } from '../../../shell';
import {
  Button,
  Dialog,
  Form,
  formatDate,
  Loading,
  NONE,
  Notice,
  plural,
  Stack,
  Store,
  TextField,
  toast,
  useStore,
} from '../../../ui';
import { boundsText } from '../../../../shared/obligations/forecast/figure';
import { boundsUs, type Bounds } from '../../../../shared/obligations/sums';

const FAULTY = '#rule-change small.bad';

type Pair = DayPreview['groups'][number]['ratio'];

function move(pair: Pair, format: (bounds: Bounds) => string): string {
  const [before, after] = pair.map((ends) => (ends ? format({ certain: ends[0], atBest: ends[1] }) : NONE));
  return before === after ? `${before}` : `${before} → ${after}`;
}

const asPercent = (ratio: Bounds): string => boundsText('ratioInTenths', ratio);
const asHours = (seconds: Bounds): string => boundsText('minutes', boundsUs(seconds));

function PastDay({ date, groups, instruments }: DayPreview): ReactNode {
  if (groups.length + instruments.length === 0)
    return <p className="muted">{formatDate(date)}: no figure changes.</p>;

  const several = instruments.some(({ scheme }) => scheme !== instruments[0]?.scheme);
  return (
    <details>
      <summary>
        {formatDate(date)}:{' '}
        {plural(
          new Set(instruments.map(({ isin }) => isin)).size,
          'instrument changes',
          'instruments change',
        )}
        <span className="rules-moves muted">
          {groups.map(({ group, scheme, title, ratio }) => (
            <span key={scheme + group}>
              {group}
              {several && ` (${title})`} {move(ratio, asPercent)}
            </span>
          ))}
        </span>
      </summary>
      <table className="table">
        <thead>
          <tr>
            <th scope="col">Instrument</th>
            <th scope="col">Scheme</th>
            <th scope="col" className="num">
              Ratio
            </th>
            <th scope="col" className="num">
              Time that counts
            </th>
            <th scope="col" className="num">
              Required
            </th>
          </tr>
        </thead>
        <tbody>
          {instruments.map((it) => (
            <tr key={it.isin + it.scheme}>
              <td>{it.description}</td>
              <td>{it.title}</td>
              <td className="num">{move(it.ratio, asPercent)}</td>
              <td className="num">{move(it.countedSeconds, asHours)}</td>
              <td className="num">{move(it.requiredSeconds, asHours)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

function Preview({ words, firstDay, reachesBackTo, rescoresToday, effects, days }: RulePreview): ReactNode {
  return (
    <Stack>
      <strong>{words}</strong>
      <Notice tone="info">
        {rescoresToday && 'Today is scored again from its start. '}
        {reachesBackTo
          ? `It also holds from ${formatDate(reachesBackTo)} on the days that have no day file of their own, such as those known only from imports. A day that a terminal recorded keeps the rules that it was scored under.`
          : `No day before ${formatDate(firstDay)} changes: a past day keeps the rules that it was scored under.`}
      </Notice>
      {effects.map((effect) => (
        <p key={effect}>{effect}</p>
      ))}
      {days.length > 0 && <h3>Had it held on the latest recorded days</h3>}
      {days.map((day) => (
        <PastDay key={day.date} {...day} />
      ))}
    </Stack>
  );
}

/** It may lie below a long form. */
function showError(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

interface Props {
  title: string;
  draft: RuleDraft;
  /** The fields that make the draft. Without any, the preview comes at once. */
  children?: ReactNode;
  width?: number;
  /** False where the fields show that the draft is not ready for a preview. */
  onCheck?(): boolean;
  onRecorded?(): void;
  onClose(): void;
}

export function ChangeDialog(props: Props): ReactNode {
  const { title, children, width = 700, onCheck, onRecorded, onClose } = props;
  // Every other change has a start date among its fields.
  const undated = props.draft.type === 'reading' || props.draft.type === 'passMark' ? props.draft : null;
  const [holdsFrom, setHoldsFrom] = useState(undated?.holdsFrom ?? '');
  const draft = undated ? { ...undated, holdsFrom: holdsFrom || undefined } : props.draft;
  const [asked, setAsked] = useState<RuleDraft | null>(children ? null : draft);
  // A preview, or its error, is of the draft as it was.
  if (asked && JSON.stringify(asked) !== JSON.stringify(draft)) setAsked(null);
  const [refusals, setRefusals] = useState(0);
  const [reason, setReason] = useState('');
  const preview = useQuery(previewRuleChange, asked && { draft: asked });
  const login = useLogin();
  const change = useAction(changeRules, { inline: true });
  const ready = preview.loading ? undefined : preview.view;
  const error = change.error ?? (preview.loading ? null : preview.error);

  useEffect(() => {
    if (refusals > 0) document.querySelector<HTMLElement>(FAULTY)?.scrollIntoView({ block: 'center' });
  }, [refusals]);

  async function submit(): Promise<void> {
    if (!ready || !asked) {
      change.clear();
      if (onCheck && !onCheck()) {
        setAsked(null);
        return setRefusals(refusals + 1);
      }
      setRefusals(0);
      setAsked(draft);
      return preview.reload();
    }
    if (!(await change.run({ draft: asked, reason })).ok) return;
    if (login) toast(`It waits under Approvals, for compliance. ${ready.words}`, 'warn');
    else toast(`Recorded. ${ready.words}`, 'good');
    onRecorded?.();
    onClose();
  }

  const footer = (
    <>
      {refusals > 0 && (
        <span className="bad" role="alert">
          Correct what is marked, then preview again
        </span>
      )}
      {ready && (children || undated) && (
        <Button onClick={() => setAsked(null)}>{children ? 'Back' : 'Hold from an earlier date…'}</Button>
      )}
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form="rule-change" kind="primary" busy={preview.loading || change.busy}>
        {ready ? `${login ? 'Propose' : 'Record'} the change` : 'Preview'}
      </Button>
    </>
  );
  return (
    <Dialog guarded title={title} width={width} onClose={onClose} footer={footer}>
      <Form id="rule-change" onSubmit={submit}>
        {ready ? <Preview {...ready} /> : children}
        {!ready && undated && (children || !preview.loading) && (
          <TextField
            type="date"
            label="Holds from (optional)"
            hint="An earlier date reaches only days with no day file of their own, such as imported days."
            width={300}
            value={holdsFrom}
            onChange={setHoldsFrom}
          />
        )}
        {ready && (
          <TextField
            autoFocus
            required
            label="Reason, for the record"
            maxLength={500}
            value={reason}
            onChange={setReason}
          />
        )}
        {preview.loading && <Loading>Checking, and scoring past days</Loading>}
        {error && (
          <div ref={showError}>
            <Notice tone="bad">{error}</Notice>
          </div>
        )}
      </Form>
    </Dialog>
  );
}

/** A draft that needs no form, such as another reading. */
export const previewedDraft = new Store<RuleDraft | null>(null);

export function PreviewedDraft(): ReactNode {
  const draft = useStore(previewedDraft);
  return (
    draft && <ChangeDialog title="Change a reading" draft={draft} onClose={() => previewedDraft.set(null)} />
  );
}
