import type { Command } from 'commander';

async function run(idOrPath: string | undefined, { schema }: { schema?: boolean }): Promise<void> {
  const { rulebookJsonSchema, rulebookText } = await import('../../../shared/rulebook/file');
  if (schema) return console.log(JSON.stringify(rulebookJsonSchema(), null, 2));
  const { readRulebook } = await import('../../compliance/files/rulebook');
  if (idOrPath) return console.log(rulebookText(readRulebook(idOrPath)));
  const { SHIPPED_RULEBOOKS } = await import('../../../shared/rulebook/older-rulebooks');
  for (const { id, title, classes } of SHIPPED_RULEBOOKS)
    console.log(`${id.padEnd(24)}${title}: ${Object.keys(classes).join(', ')}`);
}

export function addRulebookCommand(program: Command): void {
  program
    .command('rulebook')
    .description('list the shipped rulebooks, or check one and print it in format 2')
    .argument('[id-or-file]', 'a shipped rulebook, or a file of either format')
    .option('--schema', 'print the JSON Schema of format 2')
    .action(run);
}
