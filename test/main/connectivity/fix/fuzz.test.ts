import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Framer } from '../../../../src/main/connectivity/fix/framer';
import { encodeFix, MAX_FIX_MESSAGE_BYTES, SOH } from '../../../../src/shared/protocol/fix/message';
import { copiedQuote, fieldsOf } from '../../../support/fix-gateway';
import { FixTerminal, OLO } from '../../../support/fix-terminal';

/** FUZZ_SCALE=100 makes a long run. */
const runs = (count: number) => ({ seed: 44, numRuns: count * Number(process.env.FUZZ_SCALE ?? 1) });
const news = (id: number) => encodeFix(fieldsOf(`35=B|34=${id}|148=Headline ${id}`));
/** Its checksum is wrong, so pieces of it that happen to join up again are still noise. */
const DAMAGED = news(0).replace('Headline', 'Deadline');
const piece = fc.oneof(
  fc.string({
    unit: fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)),
    maxLength: 40,
  }),
  fc.constantFrom('8=FIX.4.4', SOH, '9=', `8=FIX.4.4${SOH}9=`, '10=', '35=', '999999999999', '0', '-1', '12'),
  fc.tuple(fc.nat(60), fc.nat(60)).map(([from, to]) => DAMAGED.slice(from + 1, to)),
);

function inChunks(text: string, sizes: number[]) {
  const framer = new Framer();
  const found = [];
  for (let at = 0, index = 0; at < text.length; index++) {
    found.push(...framer.push(text.slice(at, (at += sizes[index % sizes.length]))));
    if (framer.heldBytes > MAX_FIX_MESSAGE_BYTES)
      throw new Error(`the framer holds ${framer.heldBytes} bytes`);
  }
  return found.flatMap((it) => ('message' in it ? [it.message.get(34)] : []));
}

test('however the stream is cut and whatever lies between them, sound messages come out once and in order', () => {
  const noise = fc.array(fc.array(piece, { maxLength: 4 }), { maxLength: 8 });
  fc.assert(
    fc.property(noise, fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1 }), (gaps, sizes) => {
      const stream = gaps.map((pieces, index) => pieces.join('') + news(index + 1)).join('');
      // Noise that looks like the start of a long message holds back what follows until that length has come.
      const found = inChunks(stream, sizes);
      const flushed = inChunks(stream + ' '.repeat(MAX_FIX_MESSAGE_BYTES), [MAX_FIX_MESSAGE_BYTES]);
      expect(flushed).toEqual(gaps.map((_, index) => String(index + 1)));
      expect(found).toEqual(flushed.slice(0, found.length));
    }),
    runs(300),
  );
});

test('a message without an end, or one that claims a gigabyte, is not kept', () => {
  for (const length of ['200000', '999999999']) {
    expect(inChunks(`8=FIX.4.4${SOH}9=${length}${SOH}${'x'.repeat(2_000_000)}${news(1)}`, [65_536])).toEqual([
      '1',
    ]);
  }
});

const SOUND = [
  copiedQuote('a', 'ANNE'),
  `35=i|117=m|296=1|302=1|295=1|299=e|48=${OLO}|132=95|133=96|134=5000000|135=5000000`,
  '35=b|117=m|297=0|296=1|302=1|295=1|299=e|368=1',
  `35=8|150=F|39=1|17=E1|11=a|48=${OLO}|54=1|32=5000000|31=95|60=20220315-08:00:00`,
  `35=8|150=H|17=E2|19=E1|48=${OLO}|54=1|32=5000000|31=95|75=20220315`,
  `35=AE|568=x|17=E3|48=${OLO}|54=2|32=5000000|31=95|748=1`,
  `35=W|48=${OLO}|268=2|269=0|270=95|271=5000000|269=1|278=x|270=96|271=5000000`,
  `35=X|268=1|279=1|269=1|278=x|48=${OLO}|270=96|271=1000000`,
  ...[`35=f|48=${OLO}|326=2`, '35=B|148=x', '35=2|7=1|16=0', '35=1|112=x', '35=3|45=2', '35=j|45=2|379=x'],
];
const ODD = [
  '0',
  '-1',
  '1e9',
  '9'.repeat(15),
  '9'.repeat(400),
  '0.0000001',
  '0.01',
  '.',
  'Y',
  '__proto__',
  'é/ü',
  '20990101-00:00:00',
];

test('well-framed messages with missing and senseless values bring nothing down, on any session', async () => {
  const damage = fc.array(fc.tuple(fc.nat(20), fc.option(fc.constantFrom(...ODD))), { maxLength: 3 });
  const role = fc.constantFrom('trading', 'dropCopy', 'marketData' as const);
  const it = await new FixTerminal({ roles: ['trading', 'dropCopy', 'marketData'] }).start();
  for (const [index, [to, text, changes]] of fc
    .sample(fc.tuple(role, fc.constantFrom(...SOUND), damage), runs(600))
    .entries()) {
    const [type, ...fields] = text.split('|');
    for (const [at, value] of changes) {
      const place = at % fields.length;
      fields[place] = value && fields[place] ? `${parseInt(fields[place])}=${value}` : '';
    }
    it[to].send([type, ...fields].join('|'));
    if (index % 30 === 0) await it.pass(750);
  }
  await it.pass(6000);
  expect(it.ofKind('badMessage').length).toBeGreaterThan(10);
  expect([it.core.link.state, it.desk.date]).toEqual(['up', '2022-03-15']);
});
