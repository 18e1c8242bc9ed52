import { useEffect, useState, type ReactNode } from 'react';
import type { ImportKind } from '../../../../shared/compliance/imports/api';
import { placeOf, type FileOptions, type FileProblem } from '../../../../shared/compliance/imports/options';
import { capitalise } from '../../../../shared/base/words';
import { Notice, Progress } from '../../../ui';
import { Options } from './Options';
import { FileRows, ReadRows } from './Preview';
import { useImport, type Import } from './use-import';

interface Props {
  kind: ImportKind;
  files: readonly File[];
  /** The import's id while the file is fit to import, and otherwise null. */
  onReady(id: string | null): void;
  onCancel(): void;
}

function sentence(problem: FileProblem): string {
  const place = placeOf(problem).join(', ');
  const text = place ? `${place}: ${problem.cause}` : problem.cause;
  return `${capitalise(text)}. Nothing was imported.`;
}

function Status({ id, sentShare, error, view, onCancel }: Import & Pick<Props, 'onCancel'>): ReactNode {
  if (error) return <Notice tone="bad">{error}</Notice>;
  if (id === null) return <Progress label="Loading the file" fraction={sentShare} onCancel={onCancel} />;
  if (view === null) return <Notice tone="warn">This import is no longer open. Pick the file again.</Notice>;
  switch (view?.phase) {
    case 'refused':
      return <Notice tone="bad">{sentence(view.problem)}</Notice>;
    case 'ready':
      return <Notice tone="good">Every row was read. Nothing changes until you import it.</Notice>;
    case 'applying':
      return <Progress label="Importing" fraction={null} />;
    default: {
      const share = view?.phase === 'checking' ? view.share : 0;
      return <Progress label="Checking every row" fraction={share} onCancel={onCancel} />;
    }
  }
}

export function FileCheck({ kind, files, onReady, onCancel }: Props): ReactNode {
  const [options, setOptions] = useState<FileOptions>({});
  const state = useImport(kind, files, options);
  const { id, view, error } = state;
  const readyId = view?.phase === 'ready' && !error ? id : null;
  useEffect(() => {
    onReady(readyId);
    return () => onReady(null);
  }, [readyId, onReady]);

  const change = (changes: FileOptions): void => setOptions((before) => ({ ...before, ...changes }));
  const summary = view && 'summary' in view ? view.summary : null;
  return (
    <>
      <div className="import-status">
        <Status {...state} onCancel={onCancel} />
      </div>
      {view?.preview && (
        <fieldset className="import-choices" disabled={view.phase === 'applying'}>
          <FileRows
            preview={view.preview}
            onMap={(it) => change({ columns: { ...options.columns, ...it } })}
          />
          <Options
            {...{ kind, options }}
            preview={view.preview}
            asked={view.phase === 'refused' ? view.problem.settledBy : undefined}
            onChange={change}
          />
        </fieldset>
      )}
      {summary?.notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      {summary && <ReadRows summary={summary} />}
    </>
  );
}
