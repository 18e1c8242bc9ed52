// Every state has a pattern or a height as well as a colour, so that the charts survive a black-and-white printer.
import type { IsoDate } from '../../../../shared/market/dates';
import type { Span } from '../../../../shared/market/spans';
import { formatMinute, HOUR_US } from '../../../../shared/market/time';
import type { Strip, StripReason } from '../compliance';
import { INK, LEFT, type Box, type Paper } from './paper';

type Paint = 'reached' | 'neutral' | 'short' | 'possible' | 'fault' | 'absent' | 'unobserved' | 'exempt';

const SMALL = { size: 6, color: INK.muted };

function hatch(paper: Paper, { x, y, width, height }: Box, color: string): void {
  if (width <= 0 || height <= 0) return;
  const { doc } = paper;
  doc.save().rect(x, y, width, height).clip();
  for (let at = -height; at < width; at += 2.5) doc.moveTo(x + at, y + height).lineTo(x + at + height, y);
  doc.lineWidth(0.45).stroke(color).restore();
}

export function paint(paper: Paper, box: Box, look: Paint): void {
  const band = (share: number): Box => ({
    ...box,
    y: box.y + box.height * (1 - share),
    height: box.height * share,
  });
  if (look === 'reached') paper.fill(box, INK.good);
  else if (look === 'neutral') paper.fill(box, '#5577a8');
  else if (look === 'short') paper.fill(box, '#e0a030');
  else if (look === 'possible' || look === 'unobserved') hatch(paper, box, '#8793a5');
  else if (look === 'fault') paper.fill(band(0.6), '#e0a030');
  else if (look === 'absent') paper.fill(band(0.22), INK.bad);
  else paper.fill(box, '#cfdcf0');
}

type Legend = [Paint | 'open', string][];

/** For every drawing of a group's ratio. */
export const RATIO_LEGEND: Legend = [
  ['neutral', 'No pass mark'],
  ['reached', 'At or above the pass mark (the line)'],
  ['short', 'Under it'],
  ['possible', 'Could still be added'],
];

export function drawLegend(paper: Paper, items: Legend): void {
  paper.need(14);
  let x = LEFT;
  for (const [look, words] of items) {
    const box = { x, y: paper.y + 1, width: 11, height: 7 };
    if (look === 'open') paintOpen(paper, box);
    else paint(paper, box, look);
    paper.write(words, x + 14, paper.y, { size: 7, color: INK.muted });
    x += 24 + paper.widthOf(words, { size: 7 });
  }
  paper.y += 14;
}

function paintOpen(paper: Paper, box: Box): void {
  paper.fill(box, '#d7efe3');
  hatch(paper, box, INK.good);
}

/** A figure on a scale of 0 to 1, the most that it could become, and what it had to reach. */
export interface Level {
  value: number;
  possible: number;
  target: number | null;
}

function lookOf({ value, target }: Level): Paint {
  if (target === null) return 'neutral';
  return value >= target - 1e-12 ? 'reached' : 'short';
}

export function drawBar(paper: Paper, box: Box, level: Level): void {
  const to = (share: number): Box => ({ ...box, width: box.width * Math.min(share, 1) });
  paper.fill(box, INK.ground);
  if (level.possible > level.value) paint(paper, to(level.possible), 'possible');
  paint(paper, to(level.value), lookOf(level));
  if (level.target === null) return;
  paper.fill(
    { x: box.x + to(level.target).width - 0.4, y: box.y - 1, width: 0.8, height: box.height + 2 },
    INK.text,
  );
}

/** A column for each day. A day with no obligation is left blank, and a day at zero gets a mark. */
export function drawDays(paper: Paper, box: Box, levels: readonly (Level | undefined)[]): void {
  const step = box.width / levels.length;
  const width = Math.min(step * 0.76, 22);
  levels.forEach((level, index) => {
    if (!level) return;
    const to = (share: number): Box => {
      const height = box.height * Math.min(share, 1);
      return { x: box.x + (index + 0.5) * step - width / 2, y: box.y + box.height - height, width, height };
    };
    if (level.possible > level.value) paint(paper, to(level.possible), 'possible');
    else if (level.value === 0) paper.fill(to(1.6 / box.height), INK.bad);
    paint(paper, to(level.value), lookOf(level));
  });
}

export function drawDateAxis(paper: Paper, box: Box, dates: readonly IsoDate[]): void {
  const oneMonth = dates[0]?.slice(0, 7) === dates.at(-1)?.slice(0, 7);
  const step = box.width / dates.length;
  const every = Math.ceil((oneMonth ? 9 : 24) / step);
  dates.forEach((date, index) => {
    if (index % every !== 0) return;
    const label = oneMonth ? String(Number(date.slice(8))) : date.slice(5);
    paper.write(label, box.x + (index + 0.5) * step, box.y + 1, { ...SMALL, align: 'center' });
  });
}

/** A group's daily ratios, with a scale at the left and dates below. */
export function drawRatioChart(
  paper: Paper,
  outer: Box,
  { title, dates, levels }: { title: string; dates: readonly IsoDate[]; levels: (Level | undefined)[] },
): void {
  const plot = { x: outer.x + 20, y: outer.y + 15, width: outer.width - 20, height: outer.height - 27 };
  const heightOf = (share: number): number => plot.y + plot.height * (1 - share);
  paper.write(title, outer.x, outer.y, { size: 7.5, face: 'bold', color: INK.navy });
  for (const share of [0, 0.5, 1]) {
    paper.rule(heightOf(share), INK.line, plot.x, plot.width);
    paper.write(`${share * 100}%`, plot.x - 2, heightOf(share) - 4, { ...SMALL, align: 'right' });
  }
  drawDays(paper, plot, levels);
  const target = levels.findLast((level) => level)?.target;
  if (target) paper.fill({ ...plot, y: heightOf(target) - 0.35, height: 0.7 }, INK.text);
  drawDateAxis(paper, { ...plot, y: plot.y + plot.height + 1 }, dates);
}

const STRIP_PAINTS: Partial<Record<StripReason, Paint>> = {
  counts: 'reached',
  noQuote: 'absent',
  halted: 'absent',
  linkDown: 'unobserved',
  exempt: 'exempt',
};

function placeOf(box: Box, scale: Span, atUs: number): number {
  return box.x + (box.width * (atUs - scale.fromUs)) / (scale.toUs - scale.fromUs);
}

/** No stretch is drawn finer than this. */
const FINEST = 0.25;

function coarsened(box: Box, scale: Span, strip: Strip): Strip {
  const stepUs = ((scale.toUs - scale.fromUs) * FINEST) / box.width;
  const drawn: Strip = [];
  for (const stretch of strip) {
    // The stretch that holds the middle of a step stands for the whole step.
    const [fromUs = 0, toUs = 0] = [stretch.fromUs, stretch.toUs].map(
      (atUs) => Math.round(atUs / stepUs) * stepUs,
    );
    const last = drawn.at(-1);
    if (last?.reason === stretch.reason) last.toUs = toUs;
    else if (toUs > fromUs) drawn.push({ fromUs, toUs, reason: stretch.reason });
  }
  return drawn;
}

export function drawStrip(paper: Paper, box: Box, scale: Span, strip: Strip): void {
  for (const { fromUs, toUs, reason } of coarsened(box, scale, strip)) {
    const x = placeOf(box, scale, fromUs);
    const part = { ...box, x, width: placeOf(box, scale, toUs) - x };
    if (reason === 'capUnknown') paintOpen(paper, part);
    else paint(paper, part, STRIP_PAINTS[reason] ?? 'fault');
  }
}

export function drawClockAxis(paper: Paper, box: Box, scale: Span): void {
  for (let atUs = Math.ceil(scale.fromUs / HOUR_US) * HOUR_US; atUs <= scale.toUs; atUs += 2 * HOUR_US) {
    const x = placeOf(box, scale, atUs);
    paper.fill({ x, y: box.y + 2, width: 0.4, height: box.height + 1 }, INK.muted);
    paper.write(formatMinute(atUs), x + 2, box.y + 1, SMALL);
  }
}
