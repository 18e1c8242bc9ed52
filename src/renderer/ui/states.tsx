import type { ReactNode } from 'react';
import { Mark, type Tone } from './Badge';
import { Button } from './Button';
import { classes } from './classes';

interface NoticeProps {
  tone: Tone;
  /** Across the whole window, with square corners. */
  banner?: boolean;
  actions?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, banner, actions, children }: NoticeProps): ReactNode {
  return (
    <div
      className={classes('notice', 'tinted', tone, banner && 'notice-banner')}
      role={tone === 'bad' ? 'alert' : 'status'}
    >
      <Mark tone={tone} />
      <div className="notice-text">{children}</div>
      {actions}
    </div>
  );
}

/** `children` says what would fill it, or holds the button that does. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="placeholder">
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Loading({ children = 'Loading' }: { children?: ReactNode }): ReactNode {
  return (
    <div className="placeholder loading" role="status">
      <span>{children}…</span>
    </div>
  );
}

export function Stale({ children }: { children?: ReactNode }): ReactNode {
  return <Notice tone="warn">{children ?? 'Stale: updates have stopped, so this may have changed.'}</Notice>;
}

export function ErrorState({ error, onRetry }: { error: string; onRetry?(): void }): ReactNode {
  return (
    <div className="placeholder">
      <Notice
        tone="bad"
        actions={
          onRetry && (
            <Button small onClick={onRetry}>
              Try again
            </Button>
          )
        }
      >
        {error}
      </Notice>
    </div>
  );
}

interface LoadedProps<View> {
  /** From `useTopicState` or `useQuery`. */
  state: { view: View | null | undefined; error: string | null; reload?(): void };
  /** The title shown for a null view. */
  empty?: string;
  children(view: View): ReactNode;
}

/** Shows the loading, error and empty states, and otherwise the view. */
export function Loaded<View>({
  state,
  empty = 'Nothing to show yet',
  children,
}: LoadedProps<View>): ReactNode {
  if (state.error) return <ErrorState error={state.error} onRetry={state.reload} />;
  if (state.view === undefined) return <Loading />;
  return state.view === null ? <Empty title={empty} /> : children(state.view);
}

/** `fraction` runs from 0 to 1; null where the end is not known. */
export function Progress(props: { label: string; fraction: number | null; onCancel?(): void }): ReactNode {
  const { label, fraction, onCancel } = props;
  return (
    <div className="row progress">
      <span>{label}</span>
      <progress aria-label={label} value={fraction ?? undefined} />
      {fraction !== null && <span className="muted">{Math.floor(fraction * 100)}%</span>}
      {onCancel && (
        <Button small onClick={onCancel}>
          Cancel
        </Button>
      )}
    </div>
  );
}

/** A thin bar beside a figure that says the same in words. */
export function Meter({ fraction, tone = 'info' }: { fraction: number; tone?: Tone }): ReactNode {
  return (
    <span className={classes('meter', tone)} aria-hidden>
      <span style={{ width: `${Math.round(Math.min(1, Math.max(0, fraction)) * 100)}%` }} />
    </span>
  );
}
