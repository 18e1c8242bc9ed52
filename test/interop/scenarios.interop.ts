// Run by `FIX_SCENARIOS=FOLDER npm run test:scenarios`. The scenarios are QuickFIX's, and are not part of this repository.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { play } from './scenario-player';

const folder = process.env.FIX_SCENARIOS;
if (!folder) throw new Error("set FIX_SCENARIOS to the folder of QuickFIX's FIX 4.4 scenarios");
const names = readdirSync(folder).flatMap((file) => /^(.*)\.def$/.exec(file)?.[1] ?? []);
const scriptOf = (name: string) => readFileSync(join(folder, `${name}.def`), 'latin1');

/** A second connection can come only to an acceptor. */
const FOR_ACCEPTORS = ['1b_DuplicateIdentity', 'AlreadyLoggedOn'];
/** Each with the line at which the terminal parts from the script. The manual gives the reasons. */
const DIFFERENT: Record<string, number> = {
  '14a_BadField': 17,
  '14c_TagNotDefinedForMsgType': 17,
  '14e_IncorrectEnumValue': 16,
  '14g_HeaderBodyTrailerFieldsOutOfOrder': 17,
  '2m_BodyLengthValueNotCorrect': 28,
  '2r_UnregisteredMsgType': 8,
  ReverseRouteWithEmptyRoutingTags: 11,
};

const applying = names.filter((name) => !FOR_ACCEPTORS.includes(name));
const passing = applying.filter((name) => !(name in DIFFERENT));

test.each(passing)('%s', (name) => play(scriptOf(name)));

test.each(Object.entries(DIFFERENT))('%s differs on purpose, at line %i', async (name, line) => {
  await expect(play(scriptOf(name))).rejects.toMatchObject({ line });
});

test('the manual has the count, and names each difference', () => {
  const manual = readFileSync(join(__dirname, '../../docs/fix.md'), 'utf8');
  expect(manual).toContain(`${passing.length} of the ${applying.length}`);
  for (const name of [...Object.keys(DIFFERENT), ...FOR_ACCEPTORS]) expect(manual).toContain(name);
});
