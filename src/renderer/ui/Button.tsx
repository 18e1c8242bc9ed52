import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';

export interface ButtonProps extends ComponentProps<'button'> {
  kind?: 'plain' | 'primary' | 'danger' | 'quiet' | 'link';
  small?: boolean;
  /** Ignores presses, but keeps the focus. */
  busy?: boolean;
  /** Disables the button, with this reason as its tooltip. */
  unavailable?: string | null;
}

export function Button(props: ButtonProps): ReactNode {
  const { kind = 'plain', small, busy, unavailable, className, disabled, title, onClick, ...rest } = props;
  return (
    <button
      type="button"
      className={classes('button', `button-${kind}`, small && 'button-small', className)}
      disabled={disabled || Boolean(unavailable)}
      aria-busy={busy}
      title={unavailable ?? title}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    />
  );
}
