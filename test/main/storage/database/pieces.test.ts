import { describe, expect, it } from 'vitest';
import { fromPieces, toPieces } from '../../../../src/main/storage/database/pieces';
import type { RecordedChange } from '../../../../src/shared/desk/packed-changes';

const side = (price: number) => ({ price, size: 10_000_000, hiddenSize: 0 });
const live: RecordedChange = {
  atUs: 1_647_334_800_000_001,
  quoteId: 'Q1',
  trader: 'T1',
  algorithm: null,
  status: 'live',
  marketMaking: true,
  bid: side(95_020_000),
  ask: side(95_120_000),
};
const ended: RecordedChange = {
  ...live,
  atUs: live.atUs + 3600e6,
  status: 'withdrawn',
  bid: null,
  ask: null,
};

describe("the database's quote intervals", () => {
  it('leave the pieces of past hours as they were', () => {
    const pieces = toPieces([
      ['A', [live, ended]],
      ['B', [ended]],
    ]);
    expect(pieces[0]).toEqual(toPieces([['A', [live]]])[0]);
    expect(['A', 'B', 'C'].map(fromPieces(pieces))).toEqual([[live, ended], [ended], []]);
  });

  it('are read as they were first stored', () => {
    expect(
      fromPieces([
        Buffer.from('W1siQSIsMjAsWyJbXCJRMVwiLFwiVDFcIixudWxsXSJdXV0KgpCk2cCP7QVuCPTRBKYBxNIEpgE=', 'base64'),
      ])('A'),
    ).toEqual([live]);
  });
});
