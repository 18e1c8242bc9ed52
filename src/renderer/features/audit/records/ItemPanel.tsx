import type { ReactNode } from 'react';
import { caseTitle, type Case } from '../../../../shared/audit/review/cases';
import { ITEM_TITLES, type ItemKind, type ReviewItem } from '../../../../shared/audit/review/review';
import { Button, Facts, formatDateTime, Panel, Row, Stack } from '../../../ui';
import { CaseForm } from './CaseForm';
import { CaseBadge } from './review-tables';
import { explain, navigate } from '../../../shell';
import { ChangesTable } from '../ChangesTable';

/** The tab of Obligations on which such an item is dealt with. */
const TABS: Partial<Record<ItemKind, [tab: string, label: string]>> = {
  balance: ['periods', 'See the month and quarter'],
  difference: ['reconciliation', 'See the reconciliation'],
  exemption: ['exemptions', 'See the exemptions'],
  caps: ['imports', 'See the imports'],
};

function FollowUp({ item: { kind, isin, date } }: { item: ReviewItem }): ReactNode {
  const [tab, label] = TABS[kind] ?? [];
  const why = kind === 'shortfall' && isin;
  if (!why && !tab) return null;
  return (
    <Row>
      <Button
        kind="link"
        onClick={() => (why ? explain({ isin, date }) : navigate('obligations', { tab: tab ?? '' }))}
      >
        {label ?? 'Why, moment by moment'}
      </Button>
    </Row>
  );
}

export function ItemPanel({
  item,
  found,
  local,
  onCase,
}: {
  item: ReviewItem;
  found: Case | undefined;
  /** The other screens read only this workstation's folders. */
  local: boolean;
  onCase(): void;
}): ReactNode {
  const { id, date, subject, isin, summary, details, changes, atUs, actor, reason, approval } = item;
  return (
    <Panel title={ITEM_TITLES[item.kind]} actions={found && <CaseBadge found={found} />}>
      <Stack gap={10}>
        <p className="records-words" dir="auto">
          {summary}
        </p>
        <Facts
          of={[
            !!subject && ['Of', isin && isin !== subject ? `${subject}, ${isin}` : subject],
            atUs !== null && ['When', formatDateTime(atUs)],
            !!actor && ['By', actor],
            !!reason && [
              'Reason',
              <span key="reason" className="records-words" dir="auto">
                {reason}
              </span>,
            ],
            !!approval && ['Approval', approval],
          ]}
        />
        {changes.length > 0 && (
          <div className="review-changed" role="group" aria-label="Changes, scrollable" tabIndex={0}>
            <ChangesTable changes={changes} />
          </div>
        )}
        {details.map((line, index) => (
          <p key={index} className="records-words muted" dir="auto">
            {line}
          </p>
        ))}
        {local && <FollowUp item={item} />}
        <CaseForm about={{ item: id, date, title: caseTitle(item) }} found={found} onSaved={onCase} />
      </Stack>
    </Panel>
  );
}
