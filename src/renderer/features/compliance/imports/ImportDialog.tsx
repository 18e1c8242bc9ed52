import { useState, type DragEvent, type ReactNode } from 'react';
import { sum } from '../../../../shared/base/collections';
import { messageOf } from '../../../../shared/base/errors';
import { confirmImport, type ImportKind } from '../../../../shared/compliance/imports/api';
import { useAction, useReadOnly } from '../../../shell';
import { Button, classes, Dialog, FileButton, formatNumber, Notice, Row, Spacer, toast } from '../../../ui';
import { droppedFiles, inOrder } from './dropped-files';
import { FileCheck } from './FileCheck';
import { nameOfAll } from './use-import';
import './imports.css';

const WORDS: Record<ImportKind, { title: string; expects: string }> = {
  quoteLog: {
    title: 'Import a quote log',
    expects: 'A FIX log, or a table with time, ISIN, bid, bid size, ask and ask size.',
  },
  venueReport: {
    title: 'Import a venue report',
    expects: "A table with date and ISIN, and the venue's caps or figures.",
  },
  exemptions: { title: 'Import exemptions', expects: 'A table with date, ISIN, from, to and reason.' },
  instruments: {
    title: 'Import an instrument list',
    expects: "The venue's list as it is published, or a table with ISIN, class, coupon and maturity.",
  },
  positions: {
    title: 'Import positions',
    expects: 'A table with ISIN, nominal (negative where short) and average clean price.',
  },
  peers: {
    title: "Import other makers' spreads",
    expects: 'A table with date, ISIN, participant and spread.',
  },
};

interface Props {
  kind: ImportKind;
  onClose(): void;
  /** Called before `onClose`, once the file is in. */
  onImported?(): void;
  /** What importing will do, shown under the title. */
  children?: ReactNode;
}

export function ImportDialog({ kind, onClose, onImported, children }: Props): ReactNode {
  const [picked, setPicked] = useState<{ files: File[]; round: number } | null>(null);
  const [readyId, setReadyId] = useState<string | null>(null);
  const [dragging, setDragging] = useState(false);
  const confirm = useAction(confirmImport, { inline: true });
  const readOnly = useReadOnly();

  function pick(chosen: readonly File[]): void {
    const files = inOrder(chosen);
    if (files.length === 0) return toast('The folder holds no files', 'warn');
    if (confirm.busy) return;
    confirm.clear();
    setPicked((before) => ({ files, round: (before?.round ?? 0) + 1 }));
  }

  function drag(event: DragEvent, over: boolean): void {
    event.preventDefault();
    setDragging(over);
    if (event.type !== 'drop' || event.dataTransfer.files.length === 0) return;
    droppedFiles(event.dataTransfer).then(pick, (error: unknown) => toast(messageOf(error), 'bad'));
  }

  async function importFile(id: string): Promise<void> {
    const outcome = await confirm.run({ id });
    if (!outcome.ok) return;
    toast(outcome.result, 'good');
    onImported?.();
    onClose();
  }

  const footer = (
    <>
      <Button onClick={onClose}>{confirm.busy ? 'Close' : 'Cancel'}</Button>
      <Button
        kind="primary"
        busy={confirm.busy}
        unavailable={readOnly ?? (readyId || confirm.busy ? null : 'Every row must be read first')}
        onClick={() => readyId && void importFile(readyId)}
      >
        Import
      </Button>
    </>
  );
  const several = kind !== 'instruments';
  const button = (
    <FileButton multiple={several} small={picked !== null} disabled={confirm.busy} onPick={pick}>
      {picked ? 'Choose another…' : 'Choose a file…'}
    </FileButton>
  );

  return (
    <Dialog title={WORDS[kind].title} width={picked ? 1060 : 620} onClose={onClose} footer={footer}>
      <div
        className={classes('stack', 'import', dragging && 'import-dragging')}
        onDragOver={(event) => drag(event, true)}
        onDragLeave={(event) => drag(event, false)}
        onDrop={(event) => drag(event, false)}
      >
        {children}
        {picked ? (
          <>
            <Row>
              <strong className="truncate">{nameOfAll(picked.files)}</strong>
              <span className="muted">
                {formatNumber(Math.ceil(sum(picked.files, ({ size }) => size) / 1000))} kB
              </span>
              <Spacer />
              {button}
            </Row>
            {confirm.error && <Notice tone="bad">{confirm.error}</Notice>}
            <FileCheck
              key={picked.round}
              kind={kind}
              files={picked.files}
              onReady={setReadyId}
              onCancel={() => setPicked(null)}
            />
          </>
        ) : (
          <div className="import-drop">
            <strong>{several ? 'Drop a file, several or a folder here' : 'Drop a file here'}</strong>
            <span className="muted">
              {WORDS[kind].expects} CSV, TSV, xlsx, gzip and zip are read as they were saved.
            </span>
            {button}
          </div>
        )}
      </div>
    </Dialog>
  );
}
