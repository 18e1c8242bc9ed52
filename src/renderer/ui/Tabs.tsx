import { useId, type KeyboardEvent, type ReactNode } from 'react';
import { Boundary } from './Boundary';
import { classes } from './classes';

interface Props<Id extends string> {
  label: string;
  tabs: readonly { id: Id; title: ReactNode }[];
  value: Id;
  onChange(id: Id): void;
  vertical?: boolean;
  /** At the end of the row of tabs. */
  actions?: ReactNode;
  /** The content of the chosen tab. */
  children: ReactNode;
}

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function Tabs<Id extends string>(props: Props<Id>): ReactNode {
  const { label, tabs, value, onChange, vertical, actions, children } = props;
  const prefix = useId();

  function move(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    const next = step && tabs.at((tabs.findIndex((tab) => tab.id === value) + step) % tabs.length);
    if (!next) return;
    event.preventDefault();
    onChange(next.id);
    document.getElementById(prefix + next.id)?.focus();
  }

  return (
    <div className={classes('tabs', vertical && 'tabs-vertical')}>
      <div className="tabs-head">
        <div
          role="tablist"
          aria-label={label}
          aria-orientation={vertical ? 'vertical' : undefined}
          onKeyDown={move}
        >
          {tabs.map(({ id, title }) => (
            <button
              key={id}
              id={prefix + id}
              type="button"
              role="tab"
              aria-selected={id === value}
              tabIndex={id === value ? 0 : -1}
              onClick={() => onChange(id)}
            >
              {title}
            </button>
          ))}
        </div>
        {actions}
      </div>
      <div role="tabpanel" aria-labelledby={prefix + value} className="tabs-body" tabIndex={0}>
        <Boundary key={value} name={label}>
          {children}
        </Boundary>
      </div>
    </div>
  );
}
