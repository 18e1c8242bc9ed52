import { useId, type ComponentProps, type ReactNode } from 'react';
import { Boundary } from './Boundary';
import { classes } from './classes';

type Box = ComponentProps<'div'> & { gap?: number };

export function Stack({ gap, className, style, ...rest }: Box): ReactNode {
  return <div className={classes('stack', className)} style={{ gap, ...style }} {...rest} />;
}

/** `fields` lines up buttons with the inputs of labelled fields. */
export function Row({ gap, fields, className, style, ...rest }: Box & { fields?: boolean }): ReactNode {
  return (
    <div className={classes('row', fields && 'row-fields', className)} style={{ gap, ...style }} {...rest} />
  );
}

export function Spacer(): ReactNode {
  return <span className="spacer" />;
}

/** Fills the window with panels. `columns` and `rows` are CSS grid tracks. */
export function Page(props: { columns?: string; rows?: string; children: ReactNode }): ReactNode {
  return (
    <div className="page" style={{ gridTemplateColumns: props.columns, gridTemplateRows: props.rows }}>
      {props.children}
    </div>
  );
}

export function Form(props: Omit<ComponentProps<'form'>, 'onSubmit'> & { onSubmit(): unknown }): ReactNode {
  const { onSubmit, className, ...rest } = props;
  return (
    <form
      className={classes('stack', className)}
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        void onSubmit();
      }}
      {...rest}
    />
  );
}

interface PanelProps extends Omit<ComponentProps<'section'>, 'title'> {
  title: string;
  /** At the right of the title. */
  actions?: ReactNode;
  /** No padding, for a table that fills the panel. */
  flush?: boolean;
}

export function Panel({ title, actions, flush, className, children, ...rest }: PanelProps): ReactNode {
  const id = useId();
  return (
    <section className={classes('panel', className)} aria-labelledby={id} {...rest}>
      <div className="panel-head">
        <h2 id={id}>{title}</h2>
        {actions}
      </div>
      <div className={classes('panel-body', flush && 'flush')} tabIndex={flush ? undefined : 0}>
        <Boundary name={title}>{children}</Boundary>
      </div>
    </section>
  );
}

/** Labels and their values, in two columns. Falsy entries are left out. */
export function Facts({ of }: { of: ([string, ReactNode] | false | null | undefined)[] }): ReactNode {
  return (
    <dl className="facts">
      {of.map(
        (fact) =>
          fact && (
            <div key={fact[0]}>
              <dt>{fact[0]}</dt>
              <dd>{fact[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
