import { useId, type ComponentProps, type ReactNode } from 'react';
import { classes } from './classes';

interface Labelled {
  label: string;
  /** The label is then given only to screen readers. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string | null;
  /** Of the whole field, in pixels. */
  width?: number;
}

interface Valued<Value> {
  value: Value;
  onChange(value: Value): void;
}

type Native<Tag extends 'input' | 'textarea' | 'select'> = Omit<
  ComponentProps<Tag>,
  'value' | 'onChange' | 'width' | 'children'
>;

interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

function Field(props: Labelled & { children(control: ControlProps): ReactNode }): ReactNode {
  const { label, hideLabel, hint, error, width, children } = props;
  const id = useId();
  const note = error || hint;
  return (
    <div className="field" style={{ width }}>
      <label htmlFor={id} className={classes(hideLabel && 'visually-hidden')}>
        {label}
      </label>
      {children({ id, 'aria-invalid': Boolean(error), 'aria-describedby': note ? `${id}-note` : undefined })}
      {note && (
        <small id={`${id}-note`} className={error ? 'bad' : 'muted'}>
          {note}
        </small>
      )}
    </div>
  );
}

export type TextFieldProps = Labelled & Valued<string> & Native<'input'> & { numeric?: boolean };

/** Also for `type="date"`, `"time"`, `"password"` and `"search"`. `numeric` is for decimals kept as text. */
export function TextField(props: TextFieldProps): ReactNode {
  const { label, hideLabel, hint, error, width, numeric, className, onChange, ...rest } = props;
  return (
    <Field {...{ label, hideLabel, hint, error, width }}>
      {(control) => (
        <input
          className={classes('input', numeric && 'num', className)}
          inputMode={numeric ? 'decimal' : undefined}
          autoComplete="off"
          spellCheck={false}
          onChange={(event) => onChange(event.target.value)}
          {...control}
          {...rest}
        />
      )}
    </Field>
  );
}

export function TextArea(props: Labelled & Valued<string> & Native<'textarea'>): ReactNode {
  const { label, hideLabel, hint, error, width, onChange, ...rest } = props;
  return (
    <Field {...{ label, hideLabel, hint, error, width }}>
      {(control) => (
        <textarea
          className="input"
          onChange={(event) => onChange(event.target.value)}
          {...control}
          {...rest}
        />
      )}
    </Field>
  );
}

export interface Option<Value extends string> {
  value: Value;
  label: string;
  disabled?: boolean;
}

type Choice<Value extends string> = Valued<Value> & { options: readonly (Option<Value> | Value)[] };

function spelledOut<Value extends string>(options: Choice<Value>['options']): Option<Value>[] {
  return options.map((option) => (typeof option === 'string' ? { value: option, label: option } : option));
}

export function Select<Value extends string>(props: Labelled & Choice<Value> & Native<'select'>): ReactNode {
  const { label, hideLabel, hint, error, width, options, onChange, ...rest } = props;
  return (
    <Field {...{ label, hideLabel, hint, error, width }}>
      {(control) => (
        <select
          className="input"
          onChange={(event) => onChange(event.target.value as Value)}
          {...control}
          {...rest}
        >
          {spelledOut(options).map((option) => (
            <option key={option.value} value={option.value} disabled={option.disabled}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** A choice among a few, all in sight. */
export function Segmented<Value extends string>(props: { label: string } & Choice<Value>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={props.label}>
      {spelledOut(props.options).map(({ value, label, disabled }) => (
        <label key={value} className={classes(value === props.value && 'chosen')}>
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            disabled={disabled}
            onChange={() => props.onChange(value)}
          />
          {label}
        </label>
      ))}
    </div>
  );
}

export function Checkbox(props: { label: ReactNode } & Valued<boolean> & Native<'input'>): ReactNode {
  const { label, value, onChange, ...rest } = props;
  return (
    <label className="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} {...rest} />
      {label}
    </label>
  );
}
