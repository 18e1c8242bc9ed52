// One file on its way in from the screen. Its steps run one after another, so no file is closed under a reader.
import { createHash } from 'node:crypto';
import type { FilePart, ImportKind, ImportState, ImportView } from '../../../shared/compliance/imports/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import { runJob } from '../../base/job';
import { TempFile } from '../files/temp-file';
import type { CheckedFile } from './check';
import { readJob, type ReadOutcome, type ReadTask } from './job';
import type { ImportedFile } from './record';
import type { ImportScope } from './scope';

export class Upload {
  view: ImportView = { phase: 'uploading', preview: null };
  private readonly file = new TempFile();
  private readonly sorted = new TempFile();
  private readonly hash = createHash('sha256');
  private checked: CheckedFile | null = null;
  private checking = new AbortController();
  private steps: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(
    readonly kind: ImportKind,
    private readonly name: string,
    private readonly bytes: number,
    private readonly parts: readonly FilePart[] = [{ name, bytes }],
  ) {}

  take(offset: number, chunk: Buffer): Promise<void> {
    return this.inTurn(async () => {
      if (offset !== this.file.size || offset + chunk.length > this.bytes) {
        throw new InputError('A part of the file came out of order; pick the file again');
      }
      await this.file.appendLater(chunk);
      this.hash.update(chunk);
    });
  }

  /** `notesOn` says how the file stands to earlier imports. */
  check(
    options: FileOptions,
    scope: ImportScope,
    notesOn: (file: ImportedFile) => string[] = () => [],
  ): Promise<void> {
    if (this.view.phase === 'applying') throw new InputError('The file is being imported');
    this.checking.abort();
    const { signal } = (this.checking = new AbortController());
    this.checked = null;
    this.show({ phase: 'checking', share: 0 });
    const { kind, name } = this;
    return this.inTurn(async () => {
      if (this.file.size < this.bytes) return this.refuse('only a part of the file arrived; pick it again');
      const sha256 = this.hash.copy().digest('hex');
      const input = { fd: this.file.fd, parts: this.parts };
      const task = { kind, name, sha256, options, scope, input, sortedFd: this.sorted.fd };
      for (const step of ['preview', 'read'] as const) {
        const outcome = await this.run({ ...task, step }, signal);
        if (signal.aborted) return;
        if ('problem' in outcome) return this.show({ phase: 'refused', problem: outcome.problem });
        if ('preview' in outcome) {
          this.view = { ...this.view, preview: outcome.preview };
        } else {
          const { file, summary } = (this.checked = outcome.checked);
          this.show({
            phase: 'ready',
            summary: { ...summary, notes: [...notesOn(file), ...summary.notes] },
          });
        }
      }
    });
  }

  /** Only a file that was read to its end without a fault gets here, and only once. */
  confirm(apply: (checked: CheckedFile) => string | Promise<string>): Promise<string> {
    const { checked, view } = this;
    const why = view.phase === 'refused' ? `: ${view.problem.cause}` : '';
    if (!checked || view.phase !== 'ready') throw new InputError(`The file has not passed its check${why}`);
    this.show({ phase: 'applying', summary: view.summary });
    return this.inTurn(async () => {
      try {
        return await apply(checked);
      } catch (error) {
        this.show({ phase: 'ready', summary: view.summary });
        throw error;
      }
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.checking.abort();
    await this.steps;
    this.file.close();
    this.sorted.close();
  }

  private run(task: ReadTask, signal: AbortSignal): Promise<ReadOutcome> {
    const onProgress = (share: number): void => {
      if (task.step === 'read' && !signal.aborted) this.show({ phase: 'checking', share });
    };
    return runJob(readJob, task, { signal, onProgress }).catch((error: unknown) => ({
      problem: { cause: messageOf(error) },
    }));
  }

  private refuse(cause: string): void {
    this.show({ phase: 'refused', problem: { cause } });
  }

  private show(state: ImportState): void {
    this.view = { ...state, preview: this.view.preview };
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T> {
    if (this.closed) throw new InputError('The import was cancelled');
    const result = this.steps.then(step);
    // A failure goes to the caller through `result`.
    this.steps = Promise.allSettled([result]);
    return result;
  }
}
