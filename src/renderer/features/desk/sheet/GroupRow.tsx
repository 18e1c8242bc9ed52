import type { ReactNode } from 'react';
import { groupsTopic, type GroupView } from '../../../../shared/desk/api';
import { useTopic } from '../../../shell';
import { Badge, outlookLook } from '../../../ui';
import { foldGroup } from '../cursor';
import type { Line } from './lines';
import { figureText } from '../../../../shared/obligations/forecast/figure';

const QUIET_STATES = ['undetermined', 'likely', 'onCourse', 'secured', 'met'] as const;

/** From right to left. Those that do not fit are left out whole, so the most pressing comes first. */
function Tallies({ view: { toDo, urgent, states, partDays } }: { view: GroupView }): ReactNode {
  const quiet = [
    { ...outlookLook('lost'), count: states.lost - partDays },
    { ...outlookLook('lost', true), count: partDays },
    ...QUIET_STATES.map((state) => ({ ...outlookLook(state), count: states[state] })),
  ].filter(({ count }) => count > 0);
  return (
    <span className="sheet-tallies">
      {toDo.length > 0 && <Badge tone={urgent > 0 ? 'bad' : 'warn'}>{toDo.length} to do</Badge>}
      {quiet.map(({ word, count, ...look }) => (
        <Badge key={word} {...look} quiet>
          {count} {word.toLowerCase()}
        </Badge>
      ))}
    </span>
  );
}

function Summary({ view }: { view: GroupView }): ReactNode {
  const { counting, obligated, ratio } = view;
  return (
    <>
      <span className="muted sheet-group-counting">
        <b>{figureText(counting)}</b> of {obligated} count now
      </span>
      {ratio && (
        <span
          className="muted"
          title={`The group's ${ratio.title} ratio. The forecast assumes unchanged quoting.`}
        >
          Ratio today <b>{figureText(ratio.close)}</b>
          {ratio.least && `, ${figureText(ratio.least)} certain`}
        </span>
      )}
      <Tallies view={view} />
    </>
  );
}

export function GroupCells({ line }: { line: Extract<Line, { kind: 'group' }> }): ReactNode {
  const { id, folded, members } = line;
  const view = useTopic(groupsTopic)?.find(({ group }) => group === id);
  const terms = members[0]?.terms;
  return (
    <div role="rowheader" className="sheet-group">
      <button
        type="button"
        tabIndex={-1}
        aria-label={`Fold ${id}`}
        aria-expanded={!folded}
        onMouseDown={(event) => event.preventDefault()}
        onClick={(event) => {
          event.stopPropagation();
          foldGroup(id, !folded);
        }}
      />
      <span className="sheet-group-name">
        <strong>{id}</strong>{' '}
        {terms && (
          <span className="muted">
            {terms.quotedIn}, spread in {terms.unit}
          </span>
        )}
      </span>
      {view && <Summary view={view} />}
    </div>
  );
}
