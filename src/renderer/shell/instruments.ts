import { instrumentsTopic, type InstrumentView } from '../../shared/desk/api';
import { useTopic } from './core';

const NONE: InstrumentView[] = [];

/** The list of the day on screen, by group and maturity. */
export function useInstruments(): InstrumentView[] {
  return useTopic(instrumentsTopic) ?? NONE;
}

export function useInstrument(isin: string | null): InstrumentView | undefined {
  return useInstruments().find((instrument) => instrument.isin === isin);
}
