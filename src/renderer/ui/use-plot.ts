// A uPlot chart that fills its box and follows the theme.
import { useEffect, useRef, useState, type RefObject } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useStore } from './store';
import { shownTheme } from './theme';

export type PlotOptions = Omit<uPlot.Options, 'width' | 'height'>;

/** A canvas cannot read a CSS variable. */
export function colour(token: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${token}`).trim();
}

export function plainAxis(): uPlot.Axis {
  return {
    font: '10.5px "Inter Variable", sans-serif',
    stroke: colour('muted'),
    grid: { stroke: colour('line'), width: 1 },
    ticks: { show: false },
    gap: 3,
  };
}

/** The plot is made again whenever `options` is another function. `hovered` is an index into the data. */
export function usePlot(
  options: () => PlotOptions,
  data: uPlot.AlignedData,
): { box: RefObject<HTMLDivElement | null>; hovered: number | null } {
  const box = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<uPlot | null>(null);
  const [hovered, setHovered] = useState<number | null>(null);
  const theme = useStore(shownTheme);

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const hooks = { setCursor: [({ cursor }: uPlot) => setHovered(cursor.idx ?? null)] };
    const made = new uPlot({ ...options(), ...size(), hooks }, [[]], element);
    const resizes = new ResizeObserver(() => made.setSize(size()));
    resizes.observe(element);
    setPlot(made);
    return () => {
      resizes.disconnect();
      made.destroy();
    };
  }, [options, theme]);

  useEffect(() => {
    if (plot?.series.length === data.length) plot.setData(data);
  }, [plot, data]);

  return { box, hovered };
}
