// Vitest runs this before each file. As an --import flag it would also run in every thread that the terminal starts.
import { register } from 'node:module';

const REGISTERED = Symbol.for('typescript-loader');
if (!globalThis[REGISTERED]) register('./typescript-loader.mjs', import.meta.url);
globalThis[REGISTERED] = true;
