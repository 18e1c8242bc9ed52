// In Node 20, each object made by `{ ...some, more }` gets a hidden class of its own. That costs ten times the copy,
// and defeats the inline caches of all code that reads it. V8 takes that path only where the spread of an object
// comes first, so this puts a spread of nothing before it, which means the same.
import { parseSync, Visitor, type Plugin } from 'vite';

export function withFastSpreads(file: string, code: string): string {
  if (!/\{\s*\.\.\./.test(code)) return code;
  const starts: number[] = [];
  new Visitor({
    ObjectExpression({ properties: [first, second] }) {
      if (first?.type === 'SpreadElement' && second) starts.push(first.start);
    },
  }).visit(parseSync(file, code).program);
  starts.sort((a, b) => a - b);
  return [0, ...starts].map((from, index) => code.slice(from, starts[index])).join('...null, ');
}

/** A build's chunks are changed last, since the bundler would drop the empty spread. No line moves. */
export function fastSpread(): Plugin {
  return {
    name: 'fast-spread',
    generateBundle(_options, bundle) {
      for (const file of Object.values(bundle))
        if (file.type === 'chunk') file.code = withFastSpreads(file.fileName, file.code);
    },
  };
}
