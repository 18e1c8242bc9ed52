// Fields that read what is typed as the importers do, and show back what they understood.
import { useEffect, useRef, useState, type ReactNode, type SyntheticEvent } from 'react';
import { InputError } from '../../shared/base/errors';
import { withSeparators } from '../../shared/base/words';
import { typedDecimal, type Magnitude } from '../../shared/market/written-numbers';
import { parseTimeOfDay } from '../../shared/market/written-times';
import { TextField, type TextFieldProps } from './fields';

type Props<Value> = Omit<TextFieldProps, 'value' | 'onChange' | 'ref'> & {
  value: Value;
  onChange(value: Value): void;
};

interface Reading {
  /** Throws why the text cannot be read. */
  read(text: string): string;
  /** What to show under the field for a value that was typed as `text`, if anything. */
  understood(value: string, text: string): string | null;
  /** Unreadable text empties the value, so that no preview goes on showing what was there before. */
  emptiedByFault?: boolean;
}

/** The value is empty or as `read` gave it. Text that cannot be read keeps its form from being sent. */
function ReadField({
  read,
  understood,
  emptiedByFault,
  value,
  onChange,
  hint,
  error,
  ...rest
}: Props<string> & Reading): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<{ text: string; value: string; fault: string | null } | null>(null);
  const { text, fault } = typed?.value === value ? typed : { text: value, fault: null };
  // `9:` and `500,` are on their way to being readable, so a fault is shown once the field is left or sent.
  const [typing, setTyping] = useState(false);
  useEffect(() => input.current?.setCustomValidity(fault ?? ''), [fault]);

  function change(next: string): void {
    setTyping(true);
    try {
      const given = next.trim() && read(next);
      setTyped({ text: next, value: given, fault: null });
      onChange(given);
    } catch (failure) {
      if (!(failure instanceof InputError)) throw failure;
      setTyped({ text: next, value: emptiedByFault ? '' : value, fault: failure.message });
      if (emptiedByFault) onChange('');
    }
  }

  /** In place of the browser's bubble, which would cover the same words. */
  function showFault(event: SyntheticEvent): void {
    if (!fault) return;
    event.preventDefault();
    input.current?.focus();
    setTyping(false);
  }

  const shownBack = value && understood(value, text.trim());
  return (
    <TextField
      {...rest}
      ref={input}
      value={text}
      onChange={change}
      hint={(fault ? shownBack && '…' : shownBack) || hint}
      error={(!typing && fault) || error}
      onBlur={() => setTyping(false)}
      onInvalid={showFault}
    />
  );
}

/** For a decimal that is kept as text. `unit` follows it, as in `500,000 EUR per bp`. */
export function DecimalField({
  magnitude,
  unit,
  ...rest
}: Props<string> & { magnitude: Magnitude; unit: string }): ReactNode {
  return (
    <ReadField
      numeric
      read={(text) => typedDecimal(text, magnitude)}
      understood={(value) => `${withSeparators(value)} ${unit}`}
      {...rest}
    />
  );
}

/** For counts and delays, not prices. Null while it is empty. */
export function NumberField({ value, onChange, ...rest }: Props<number | null>): ReactNode {
  return (
    <ReadField
      numeric
      read={(text) => String(Number(typedDecimal(text, 'amount')))}
      understood={(read, text) => (read === text ? null : `Read as ${read}`)}
      value={String(value ?? '')}
      onChange={(read) => onChange(read ? Number(read) : null)}
      {...rest}
    />
  );
}

/** The value is `HH:MM` or `HH:MM:SS`. */
export function TimeField(props: Props<string>): ReactNode {
  return (
    <ReadField
      placeholder="HH:MM"
      read={parseTimeOfDay}
      emptiedByFault
      understood={(read, text) => (read === text ? null : `Read as ${read}`)}
      {...props}
    />
  );
}
