import { expect, test } from 'vitest';
import { withFastSpreads } from '../scripts/fast-spread.mts';

test('only an object that adds to a leading spread is changed', () => {
  const left =
    'const { ...rest } = a; b = { ...a }; c = { x: 1, ...a }; d = [...a, 1]; e = "≥😀 { ...a, x }";';
  expect(withFastSpreads('a.js', `${left} f = { ...{ ...a, x }, y: { ...b, ...c } };`)).toBe(
    `${left} f = { ...null, ...{ ...null, ...a, x }, y: { ...null, ...b, ...c } };`,
  );
});
