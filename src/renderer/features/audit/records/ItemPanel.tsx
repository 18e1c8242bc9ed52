import type { ReactNode } from 'react';
import type { Change } from '../../../../shared/audit/records/changes';
import { caseTitle, type Case } from '../../../../shared/audit/review/cases';
import { ITEM_TITLES, type ReviewItem } from '../../../../shared/audit/review/review';
import { Facts, formatDateTime, Panel, Stack } from '../../../ui';
import { CaseForm } from './CaseForm';
import { CaseBadge } from './review-tables';

function Changes({ changes }: { changes: Change[] }): ReactNode {
  return (
    <table className="table review-changes" aria-label="Changes">
      <thead>
        <tr>
          <th scope="col">Changed</th>
          <th scope="col">Old</th>
          <th scope="col">New</th>
        </tr>
      </thead>
      <tbody>
        {changes.map((change) => (
          <tr key={change.name}>
            <td>{change.name}</td>
            <td>{change.old ?? 'not recorded'}</td>
            <td>{change.new}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ItemPanel({
  item,
  found,
  onCase,
}: {
  item: ReviewItem;
  found: Case | undefined;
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
        {changes.length > 0 && <Changes changes={changes} />}
        {details.map((line, index) => (
          <p key={index} className="records-words muted" dir="auto">
            {line}
          </p>
        ))}
        <CaseForm about={{ item: id, date, title: caseTitle(item) }} found={found} onSaved={onCase} />
      </Stack>
    </Panel>
  );
}
