// Lets Node import the TypeScript source as ES modules. Vitest's own runner reaches each import through a getter.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { transform } from 'sucrase';

/** On the first line, so that every line keeps its number and no source map is needed. */
const PATHS = 'const { dirname: __dirname, filename: __filename } = import.meta;';
const SOURCE = new URL('../../src/', import.meta.url).href;

const moduleOf = (source) => ({ format: 'module', source, shortCircuit: true });

export function resolve(specifier, context, next) {
  const url = specifier.startsWith('.') && new URL(`${specifier}.ts`, context.parentURL);
  return url && existsSync(url) ? { url: url.href, shortCircuit: true } : next(specifier, context);
}

export async function load(url, context, next) {
  const filePath = url.startsWith('file:') && !url.includes('/node_modules/') ? fileURLToPath(url) : '';
  if (!/\.(json|m?ts)$/.test(filePath)) return next(url, context);
  const text = readFileSync(filePath, 'utf8');
  if (filePath.endsWith('.json')) return moduleOf(`export default JSON.parse(${JSON.stringify(text)})`);
  const { code } = transform(text, { filePath, transforms: ['typescript'], disableESTransforms: true });
  if (!url.startsWith(SOURCE)) return moduleOf(PATHS + code);
  // As in the build. It is TypeScript too, so it can load only once these hooks are in place.
  const { withFastSpreads } = await import('../../scripts/fast-spread.mts');
  return moduleOf(PATHS + withFastSpreads('source.js', code));
}
