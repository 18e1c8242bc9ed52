import { VERSION } from '../../base/paths';

/** Journaled with each estimate and verdict. Raise its last figure whenever the same evidence would give another. */
export const FORECAST_ENGINE = `${VERSION}+forecast.2`;
