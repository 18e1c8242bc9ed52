// Refuses an import against the layers, and any cycle between sibling folders. dependency-cruiser's own rule for
// folders follows exact folders only, so it misses a cycle that leaves by one subfolder and returns by another.
import { cruise, format } from 'dependency-cruiser';
import rules from '../.dependency-cruiser.cjs';

/** For each folder, the siblings that it imports, each with one import as an example. */
function siblingImports(modules) {
  const graph = new Map();
  for (const { source, dependencies } of modules) {
    for (const { resolved } of dependencies.filter((it) => it.resolved.startsWith('src/'))) {
      const [from, to] = [source, resolved].map((path) => path.split('/').slice(0, -1));
      const depth = from.findIndex((name, index) => name !== to[index]);
      if (depth < 0 || depth >= to.length) continue;
      const [importer, imported] = [from, to].map((path) => path.slice(0, depth + 1).join('/'));
      graph.set(importer, (graph.get(importer) ?? new Map()).set(imported, `${source} → ${resolved}`));
    }
  }
  return graph;
}

function cyclesIn(graph) {
  const cycles = [];
  const seen = new Set();
  const visit = (folder, path, imports) => {
    if (path.includes(folder)) return cycles.push(imports.slice(path.indexOf(folder)));
    if (seen.has(folder)) return;
    seen.add(folder);
    for (const [next, example] of graph.get(folder) ?? [])
      visit(next, [...path, folder], [...imports, example]);
  };
  for (const folder of graph.keys()) visit(folder, [], []);
  return cycles;
}

const { enhancedResolveOptions, ...options } = rules.options;
const { output } = await cruise(
  ['src'],
  { ...options, validate: true, ruleSet: rules },
  enhancedResolveOptions,
);
const cycles = cyclesIn(siblingImports(output.modules));
if (output.summary.error > 0) console.error((await format(output, { outputType: 'err' })).output);
for (const cycle of cycles) console.error(`These imports make a cycle of folders:\n  ${cycle.join('\n  ')}`);
process.exitCode = output.summary.error + cycles.length > 0 ? 1 : 0;
