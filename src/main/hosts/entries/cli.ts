import { runCli } from '../cli/program';

/** Time for the last words to be written. */
const LAST_WORDS_MS = 2000;

void runCli(process.argv).then(() => {
  // What a failed start left running must not keep the process, deaf to Ctrl+C.
  if (Number(process.exitCode) > 1) setTimeout(() => process.exit(), LAST_WORDS_MS).unref();
});
