import { useState, type ReactNode } from 'react';
import type { InstrumentView } from '../../../../shared/desk/api';
import * as api from '../../../../shared/trading/quoting/api';
import { messageOf } from '../../../../shared/base/errors';
import { planSchema, type Plan } from '../../../../shared/trading/quoting/plan';
import {
  useAction,
  useInstruments,
  useReadOnly,
  useSelection,
  useTopic,
  useTopicState,
  type Outcome,
} from '../../../shell';
import {
  Button,
  Checkbox,
  Empty,
  ErrorState,
  Form,
  formatClock,
  Loading,
  Notice,
  Row,
  Segmented,
  Spacer,
  toast,
} from '../../../ui';
import { control } from './commands';
import { AutomaticBadge } from './looks';
import { draftOf, fieldsOf, planOf, type PlanDraft } from './plan-draft';
import { PlanFields } from './PlanFields';

const DEFAULT_PLAN = planSchema.parse({});

type Scope = 'selection' | 'group' | 'all';

function Status({ detail }: { detail: api.AutomaticDetailView | null }): ReactNode {
  if (!detail) return <div className="automatic-status muted">Not quoted automatically.</div>;
  return (
    <div className="automatic-status" role="status">
      <AutomaticBadge view={detail} />
      <span>
        {detail.words}
        {detail.level && detail.state === 'quoting' && <span className="muted">, around {detail.level}</span>}
      </span>
    </div>
  );
}

function History({ entries }: { entries: api.AutomaticDetailView['history'] }): ReactNode {
  return (
    <ol className="automatic-history" aria-label="Decisions, newest first">
      {entries.map(({ atUs, words }, index) => (
        <li key={entries.length - index}>
          <span className="muted">{formatClock(atUs)}</span> <span>{words}</span>
        </li>
      ))}
    </ol>
  );
}

interface FormProps {
  instrument: InstrumentView;
  isins: string[];
  detail: api.AutomaticDetailView | null;
}

function PlanForm({ instrument, isins, detail }: FormProps): ReactNode {
  const readOnly = useReadOnly();
  const runs = (useTopic(api.allAutomaticTopic) ?? []).filter(({ isin }) => isins.includes(isin));
  const suspended = runs.filter(({ state }) => state === 'suspended').length;
  // Only what was typed is kept here, so the rest follows the plan when the keyboard skews it.
  const [edits, setEdits] = useState<Partial<PlanDraft>>({});
  const [mistyped, setMistyped] = useState<string | null>(null);
  const starting = useAction(api.startAutomatic, { inline: true });
  const applying = useAction(api.changeAutomatic, { inline: true });
  const error = mistyped ?? starting.error ?? applying.error;
  const draft = { ...draftOf(detail?.plan ?? DEFAULT_PLAN), ...edits };
  const unplanned = isins.filter((isin) => !runs.some((run) => run.isin === isin));
  const counted = (verb: string, count: number): string =>
    isins.length > 1 && count ? `${verb} ${count}` : verb;

  function change(fields: Partial<PlanDraft>): void {
    starting.clear();
    applying.clear();
    setMistyped(null);
    setEdits({ ...edits, ...fields });
  }

  async function send(run: (plan: Plan) => Promise<Outcome<unknown>>): Promise<void> {
    try {
      if ((await run(planOf(draft))).ok) setEdits((now) => (now === edits ? {} : now));
    } catch (failure) {
      setMistyped(messageOf(failure));
    }
  }

  const start = (): Promise<void> => send((plan) => starting.run({ isins: unplanned, plan }));

  function apply(): unknown {
    // Applying a typed level again is how it is kept from expiring.
    const renewed = draft.reference === 'typed' && isins.length === 1 && { level: draft.level };
    const fields = fieldsOf({ ...renewed, ...edits });
    if (fields.length === 0) return toast('Nothing was changed, so there is nothing to apply', 'muted');
    return send((plan) => applying.run({ isins, plan, fields }));
  }

  const button = (action: 'suspend' | 'resume' | 'stop', verb: string, count: number): ReactNode => (
    // The count lags, so it must not stand between a person and a stop.
    <Button
      disabled={(action === 'resume' ? count : runs.length) === 0}
      unavailable={readOnly}
      onClick={() => void control(action, isins)}
    >
      {counted(verb, count)}
    </Button>
  );
  return (
    <Form onSubmit={runs.length > 0 ? apply : start} aria-label="Automatic quoting">
      <PlanFields {...{ instrument, draft, change }} />
      <Checkbox
        label="May cross the market, and so trade at once"
        value={draft.mayCross}
        onChange={(mayCross) => change({ mayCross })}
      />
      {error && <Notice tone="bad">{error}</Notice>}
      <Row>
        <Button type="submit" kind="primary" unavailable={readOnly}>
          {runs.length > 0 ? counted('Apply', runs.length) : counted('Start', isins.length)}
        </Button>
        {runs.length > 0 && unplanned.length > 0 && (
          <Button unavailable={readOnly} onClick={start}>
            {counted('Start', unplanned.length)}
          </Button>
        )}
        <Spacer />
        {button('suspend', 'Suspend', runs.length - suspended)}
        {button('resume', 'Resume', suspended)}
        {button('stop', 'Stop', runs.length)}
      </Row>
    </Form>
  );
}

export function AutomaticPanel(): ReactNode {
  const selection = useSelection();
  const trading = useInstruments().filter(({ terms }) => terms);
  const instrument = trading.find(({ isin }) => isin === selection.isin);
  const { view: detail, error } = useTopicState(api.automaticDetailTopic, instrument?.isin ?? null);
  const [scope, setScope] = useState<Scope>('selection');
  if (!instrument) return <Empty title="No instrument to quote">Choose one that trades today.</Empty>;
  if (error) return <ErrorState error={error} />;

  const within: Record<Scope, InstrumentView[]> = {
    selection: trading.filter(({ isin }) => selection.isins.includes(isin)),
    group: trading.filter(({ group }) => group === instrument.group),
    all: trading,
  };
  const scopes = [
    {
      value: 'selection',
      label: within.selection.length > 1 ? `${within.selection.length} selected` : instrument.description,
    },
    { value: 'group', label: instrument.group },
    { value: 'all', label: 'All' },
  ] as const;
  return (
    <div className="padded stack automatic">
      <Segmented<Scope> label="Applies to" options={scopes} value={scope} onChange={setScope} />
      {detail === undefined ? (
        <Loading />
      ) : (
        <>
          <Status detail={detail} />
          <PlanForm
            key={instrument.isin}
            {...{ instrument, detail }}
            isins={within[scope].map(({ isin }) => isin)}
          />
          {detail && <History entries={detail.history} />}
        </>
      )}
    </div>
  );
}
