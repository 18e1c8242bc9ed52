// Not the browser's modal dialog, which would put the header's pull button out of reach.
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Boundary } from './Boundary';
import { Button } from './Button';

export const WORKSPACE_ID = 'workspace';
export const DIALOG_LAYER_ID = 'dialogs';

const FIELDS = ':is(input, select, textarea):not(:disabled)';

let openDialogs = 0;

function countOpen(change: number): void {
  openDialogs += change;
  document.getElementById(WORKSPACE_ID)?.toggleAttribute('inert', openDialogs > 0);
}

interface Props {
  title: string;
  onClose(): void;
  /** In pixels. */
  width?: number;
  /** Buttons along the bottom. */
  footer?: ReactNode;
  /** For a long form: once something is typed, one stray Escape does not throw it away. */
  guarded?: boolean;
  children: ReactNode;
}

/** Open for as long as it is rendered. It gives the focus back when it closes. */
export function Dialog({ title, onClose, width = 520, footer, guarded, children }: Props): ReactNode {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  const [work, setWork] = useState<'none' | 'typed' | 'warned'>('none');
  const [opener] = useState(() => document.activeElement);

  useEffect(() => {
    countOpen(1);
    const dialog = box.current;
    const hasFocus = (): boolean => dialog?.contains(document.activeElement) ?? false;
    if (!hasFocus()) dialog?.querySelector<HTMLElement>(FIELDS)?.focus();
    // A hidden field, such as a file's, takes no focus.
    if (!hasFocus()) dialog?.focus();
    return () => {
      countOpen(-1);
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    };
  }, [opener]);

  // A button that goes away takes the focus with it, and Escape would then reach nothing.
  useEffect(() => {
    const dialog = box.current;
    if (!dialog) return;
    const changes = new MutationObserver(() => {
      if (document.activeElement === document.body) dialog.focus();
    });
    changes.observe(dialog, { childList: true, subtree: true });
    return () => changes.disconnect();
  }, []);

  function closeOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    if (work === 'typed') setWork('warned');
    else if (!event.repeat) onClose();
  }

  return createPortal(
    <div className="backdrop">
      <div
        ref={box}
        className="dialog"
        role="dialog"
        aria-labelledby={id}
        tabIndex={-1}
        style={{ width }}
        onKeyDown={closeOnEscape}
        onChange={() => guarded && setWork('typed')}
      >
        <div className="dialog-head">
          <h2 id={id}>{title}</h2>
          {work === 'warned' && (
            <span className="warn" role="alert">
              Escape again discards it
            </span>
          )}
          <Button kind="quiet" small aria-label="Close" onClick={onClose}>
            ×
          </Button>
        </div>
        <div className="dialog-body" tabIndex={0}>
          <Boundary name={title}>{children}</Boundary>
        </div>
        {footer && <div className="dialog-foot">{footer}</div>}
      </div>
    </div>,
    document.getElementById(DIALOG_LAYER_ID) ?? document.body,
  );
}
