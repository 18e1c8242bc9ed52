import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import type { Currency, Mark } from './position';
import { method, topic } from '../../protocol/channel';
import { typed } from '../../protocol/params';

/** Decimal strings in one currency. `nominal` is in millions. */
export interface PositionFigures {
  nominal: string;
  realisedToday: string;
  realised: string;
  /** Null where a position, or any position in a total, has no mark. */
  unrealised: string | null;
  dv01: number;
}

export interface BondPositionView extends PositionFigures {
  isin: string;
  description: string;
  issuer: string;
  bucket: string;
  opening: { nominal: string; price: string | null; entered: boolean };

  averagePrice: string | null;
  /** A clean price. */
  mark: { price: string; basis: Mark['basis'] } | null;
  /** An inflation linker's figures leave out the index ratio. */
  realTerms: boolean;
}

export interface CurrencyPositionsView {
  currency: Currency;
  total: PositionFigures;
  buckets: (PositionFigures & { bucket: string })[];
  /** One issuer's long does not hedge another's short, though the total nets them. */
  issuers: (PositionFigures & { issuer: string })[];
  bonds: BondPositionView[];
}

/** Each currency by itself: there is no grand total. */
export const positionsTopic = topic<CurrencyPositionsView[]>('positions');

/** As typed: millions, negative where short, and the average clean price. */
export const enterOpeningPosition = method(
  'enterOpeningPosition',
  z.object({ isin: isinSchema, nominal: typed, price: typed }),
);
