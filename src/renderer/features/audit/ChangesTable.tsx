import type { ReactNode } from 'react';
import type { Change } from '../../../shared/audit/records/changes';
import './changes.css';

/** Old and new values, of a change that was made or of one that is `proposed`. */
export function ChangesTable({ changes, proposed }: { changes: Change[]; proposed?: boolean }): ReactNode {
  return (
    <table className="table changes" aria-label="Old and new values">
      <thead>
        <tr>
          <th scope="col">What</th>
          <th scope="col">{proposed ? 'Now' : 'Old'}</th>
          <th scope="col">{proposed ? 'Proposed' : 'New'}</th>
        </tr>
      </thead>
      <tbody>
        {changes.map((change) => (
          <tr key={change.name}>
            <th scope="row">{change.name}</th>
            <td>{change.old ?? 'not recorded'}</td>
            <td>
              <strong>{change.new}</strong>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
