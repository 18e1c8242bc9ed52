// A day at a Windows desk, on the built command. Plain JavaScript, because it runs under Windows' own Node 22 or later.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const Database = require('better-sqlite3');
const { WebSocket } = require('ws');

const ROOT = join(__dirname, '..');
const CLI = join(ROOT, 'out', 'main', 'cli.js');
const ISIN = 'BE0000352618';
const DAY = '2022-03-15';
const PATIENCE_MS = 120_000;
const KILL_WAIT_MS = 10_000;

const home = fs.mkdtempSync(join(tmpdir(), 'Salle des marchés à Liège '));
const dataDir = join(home, 'données');
const dayFile = join(dataDir, 'practice', 'journal', `${DAY}.sqlite`);
const running = new Set();

/** Wine now and then fails to create a process. Nothing has run by then. */
function launch(start, args, options, triesLeft = 2) {
  try {
    return start(process.execPath, [CLI, ...args], options);
  } catch (error) {
    if (error.code !== 'UNKNOWN' || triesLeft === 0) throw error;
    return launch(start, args, options, triesLeft - 1);
  }
}

const bestfive = (...args) => launch(execFileSync, args, { encoding: 'utf8', stdio: 'pipe' });

async function eventually(check) {
  for (const endMs = performance.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > endMs) throw error;
    }
  }
}

async function startTerminal() {
  const options = ['--browser', '--no-open', '--data-dir', dataDir, '--time', '17:20', '--paused'];
  if (!fs.existsSync(dayFile)) options.push('--date', DAY);
  const log = join(home, 'terminal.log');
  const descriptor = fs.openSync(log, 'w');
  const child = launch(spawn, options, { stdio: ['ignore', descriptor, descriptor] });
  fs.closeSync(descriptor);
  const output = () => fs.readFileSync(log, 'utf8');
  const exited = once(child, 'exit');
  const ended = exited.then(() => Promise.reject(new Error(`the terminal ended: ${output()}`)));
  const kill = async () => {
    running.delete(kill);
    child.kill('SIGKILL');
    await exited;
  };
  running.add(kill);
  await Promise.race([eventually(() => assert.match(output(), /^http:.*\n/m)), ended]);
  const [url] = /^http:.*/m.exec(output());
  const socket = new WebSocket(url.replace('http', 'ws').replace('/?', '/bridge?'));
  const views = {};
  const answers = [];
  socket.on('error', () => socket.terminate());
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type !== 'views') return answers[message.id](message);
    for (const { topic, view } of message.updates) views[topic] = view;
  };
  await Promise.race([once(socket, 'open'), ended]);
  const send = (message) => socket.send(JSON.stringify(message));
  const call = async (method, params) => {
    const answered = new Promise((resolve) =>
      send({ type: 'call', id: answers.push(resolve) - 1, method, params }),
    );
    const answer = await Promise.race([answered, ended]);
    assert.equal(answer.message, undefined);
    return answer.result;
  };
  send({ type: 'subscribe', topic: 'status', key: '' });
  await eventually(() => assert.equal(views.status?.link.state, 'up'));
  send({ type: 'subscribe', topic: 'ticket', key: ISIN });
  await eventually(() => assert.ok(views.ticket));
  const quoteState = () => views.ticket?.quotes.find(({ quoteId }) => quoteId === 'Q2')?.state;
  return { views, call, kill, quoteState };
}

async function step(name, work) {
  const result = await work();
  console.log(`ok  ${name}`);
  return result;
}

async function main() {
  await step('scores a log', () => {
    const log = join(home, 'cotations déposées.csv');
    fs.copyFileSync(join(ROOT, 'resources', 'samples', 'quotes.csv'), log);
    assert.match(bestfive('evaluate', log), /BE\d{10}/);
  });
  const first = await step('starts', startTerminal);
  await step('quotes', async () => {
    const sides = { bid: '85', bidSize: '10', ask: '110', askSize: '10', override: 'Too wide to be hit' };
    const quote = { isin: ISIN, quoteId: 'Q2', marketMaking: true, ...sides };
    // The link is up a moment before the desk has the venue's lists.
    await eventually(() => first.call('enterQuote', quote));
    await eventually(() => assert.equal(first.quoteState(), 'live'));
  });
  await step('saves a setting while another program has the file open', async () => {
    const path = join(dataDir, 'settings.json');
    const save = (graceSeconds) => first.call('saveSetting', { name: 'attendance', value: { graceSeconds } });
    await save(100);
    const held = fs.openSync(path, 'r');
    // A save is answered once it is written, so the file is let go when the new one waits beside it.
    const saved = save(200);
    await eventually(() => assert.ok(fs.existsSync(`${path}.new`)));
    fs.closeSync(held);
    await saved;
    await eventually(() => assert.match(fs.readFileSync(path, 'utf8'), /"graceSeconds": 200/));
  });
  const second = await step('is killed, and starts again with its quote', async () => {
    await first.kill();
    const terminal = await startTerminal();
    await eventually(() => assert.equal(terminal.quoteState(), 'suspended'));
    return terminal;
  });
  await step('seals with a reader open', async () => {
    const reader = new Database(dayFile, { readonly: true });
    const seals = () => reader.prepare('SELECT count(*) FROM seal').pluck().get();
    assert.equal(seals(), 0);
    await second.call('controlPractice', { action: 'nextDay' });
    await eventually(() => assert.ok(fs.existsSync(dayFile.replace(DAY, '2022-03-16'))));
    assert.equal(seals(), 1);
    assert.deepEqual(second.views.status.warnings, []);
    // The file alone must be whole, though the reader keeps an empty log beside it.
    fs.copyFileSync(dayFile, join(home, 'seule.sqlite'));
    reader.close();
    const copy = new Database(join(home, 'seule.sqlite'));
    assert.equal(copy.prepare('SELECT count(*) FROM seal').pluck().get(), 1);
    copy.close();
  });
  await step('verifies and backs up', async () => {
    const copy = join(home, 'copie de sûreté');
    bestfive('verify', dataDir);
    bestfive('backup', dataDir, copy);
    bestfive('verify', copy);
    assert.match(bestfive('export', 'quotes', copy), /TRD1/);
  });
  await step('leaves the sealed day as one file at the next start', async () => {
    await second.kill();
    await startTerminal();
    const files = fs.readdirSync(dirname(dayFile)).filter((name) => name.startsWith(DAY));
    assert.deepEqual(files, [`${DAY}.sqlite`]);
  });
}

/** Under Wine a killed process may never be reported as ended. */
const killAll = () => Promise.race([Promise.all([...running].map((kill) => kill())), sleep(KILL_WAIT_MS)]);

main()
  .then(() => console.log('Every step passed.'))
  .finally(killAll)
  .then(() => {
    fs.rmSync(home, { recursive: true, maxRetries: 10 });
    process.exit(0);
  })
  .catch((error) => {
    console.error(error, `\nThe records are kept in ${home}`);
    process.exit(1);
  });
