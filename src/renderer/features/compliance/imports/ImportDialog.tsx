import { useState, type DragEvent, type ReactNode } from 'react';
import { confirmImport, type ImportKind } from '../../../../shared/compliance/imports/api';
import { useAction, useReadOnly } from '../../../shell';
import { Button, classes, Dialog, FileButton, formatNumber, Notice, Row, Spacer, toast } from '../../../ui';
import { FileCheck } from './FileCheck';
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
  const [picked, setPicked] = useState<{ file: File; round: number } | null>(null);
  const [readyId, setReadyId] = useState<string | null>(null);
  const [dragging, setDragging] = useState(false);
  const confirm = useAction(confirmImport, { inline: true });
  const readOnly = useReadOnly();

  function pick(file: File | undefined): void {
    if (!file || confirm.busy) return;
    confirm.clear();
    setPicked((before) => ({ file, round: (before?.round ?? 0) + 1 }));
  }

  function drag(event: DragEvent, over: boolean): void {
    event.preventDefault();
    setDragging(over);
    if (event.type === 'drop') pick(event.dataTransfer.files[0]);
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
  const button = (
    <FileButton small={picked !== null} disabled={confirm.busy} onPick={([file]) => pick(file)}>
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
              <strong className="truncate">{picked.file.name}</strong>
              <span className="muted">{formatNumber(Math.ceil(picked.file.size / 1000))} kB</span>
              <Spacer />
              {button}
            </Row>
            {confirm.error && <Notice tone="bad">{confirm.error}</Notice>}
            <FileCheck
              key={picked.round}
              kind={kind}
              file={picked.file}
              onReady={setReadyId}
              onCancel={() => setPicked(null)}
            />
          </>
        ) : (
          <div className="import-drop">
            <strong>Drop a file here</strong>
            <span className="muted">
              {WORDS[kind].expects} CSV, TSV and xlsx are read as they were saved.
            </span>
            {button}
          </div>
        )}
      </div>
    </Dialog>
  );
}
