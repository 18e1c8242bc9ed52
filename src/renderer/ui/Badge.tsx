import type { ReactNode } from 'react';
import type { OutlookState } from '../../shared/obligations/forecast/types';
import { classes } from './classes';
import { figureText, type Figure } from '../../shared/obligations/forecast/figure';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'muted';

/** Paths in a box of 12 by 12; a solid shape is filled as well as drawn. */
const SHAPES = {
  check: { solid: false, path: 'M2 6.5 5 9.5 10 2.5' },
  dot: { solid: true, path: 'M6 3a3 3 0 1 0 0 6 3 3 0 0 0 0-6' },
  ring: { solid: false, path: 'M6 2.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7' },
  square: { solid: true, path: 'M3 3h6v6H3z' },
  triangle: { solid: true, path: 'M6 2.5 10 9.5H2z' },
  cross: { solid: false, path: 'M2.5 2.5l7 7m0-7-7 7' },
  diamond: { solid: false, path: 'M6 2l4 4-4 4-4-4z' },
  dash: { solid: false, path: 'M3 6h6' },
  pause: { solid: false, path: 'M4 2.5v7m4-7v7' },
  play: { solid: true, path: 'M3.5 2.5v7l6-3.5z' },
};
export type Shape = keyof typeof SHAPES;

const SHAPE_OF_TONE: Record<Tone, Shape> = {
  good: 'dot',
  warn: 'triangle',
  bad: 'cross',
  info: 'diamond',
  muted: 'dash',
};

export interface Look {
  tone: Tone;
  shape?: Shape;
}

/** A shape alone needs a `label`, unless words stand beside it. */
export function Mark({ tone, shape = SHAPE_OF_TONE[tone], label }: Look & { label?: string }): ReactNode {
  const { solid, path } = SHAPES[shape];
  return (
    <svg className={classes('mark', tone)} viewBox="0 0 12 12" role={label && 'img'} aria-hidden={!label}>
      {label && <title>{label}</title>}
      <path d={path} fill={solid ? 'currentColor' : 'none'} />
    </svg>
  );
}

interface BadgeProps extends Look {
  /** On a tinted ground, for what must be seen first. */
  filled?: boolean;
  /** For what needs nobody's attention: its word is grey, and only good news keeps a coloured mark. */
  quiet?: boolean;
  title?: string;
  children: ReactNode;
}

/** A state, as a colour, a shape and a word together. */
export function Badge({ tone, shape, filled, quiet, title, children }: BadgeProps): ReactNode {
  return (
    <span className={classes('badge', quiet ? 'muted' : tone, filled && 'tinted')} title={title}>
      <Mark tone={quiet && tone !== 'good' ? 'muted' : tone} shape={shape ?? SHAPE_OF_TONE[tone]} />
      <span className="truncate">{children}</span>
    </span>
  );
}

export const OUTLOOK_LOOKS: Record<OutlookState, Look & { word: string }> = {
  met: { tone: 'good', shape: 'check', word: 'Met' },
  secured: { tone: 'good', shape: 'square', word: 'Secured' },
  onCourse: { tone: 'good', shape: 'ring', word: 'On course' },
  likely: { tone: 'muted', shape: 'ring', word: 'Likely' },
  atRisk: { tone: 'warn', shape: 'triangle', word: 'At risk' },
  lost: { tone: 'bad', shape: 'cross', word: 'Lost' },
  undetermined: { tone: 'muted', shape: 'diamond', word: 'Undetermined' },
};

const PARTIAL_LOOK: Look & { word: string } = { tone: 'warn', shape: 'dash', word: 'Part day' };

/** A day that still earns a share is not called lost. */
export function outlookLook(state: OutlookState, partial = false): Look & { word: string } {
  return partial ? PARTIAL_LOOK : OUTLOOK_LOOKS[state];
}

export function OutlookBadge({
  state,
  partial,
  odds,
  ...rest
}: {
  state: OutlookState;
  partial?: boolean;
  /** Of making the day. */
  odds?: Figure | null;
  quiet?: boolean;
  filled?: boolean;
  title?: string;
}): ReactNode {
  const { word, ...look } = outlookLook(state, partial);
  return (
    <Badge {...look} {...rest}>
      {word}
      {odds && ` ${figureText(odds)}`}
    </Badge>
  );
}

/** How many things wait, on a tab. Nothing for none. */
export function Count({ value, tone = 'info' }: { value: number | undefined; tone?: Tone }): ReactNode {
  return value ? <span className={classes('count', 'tinted', tone)}>{value}</span> : null;
}
