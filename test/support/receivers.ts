// A mail server and a webhook on loopback, which accept, refuse or hang. They stop when the test ends.
import { once } from 'node:events';
import { createServer as createHttp, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import { createServer as createHttps } from 'node:https';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { TLSSocket, type SecureContextOptions } from 'node:tls';
import { onTestFinished } from 'vitest';

type Behaviour = 'accept' | 'refuse' | 'hang';

async function listening(server: Server) {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => (sockets.forEach((socket) => socket.destroy()), void server.close());
  onTestFinished(close);
  return { port: (server.address() as AddressInfo).port, sockets, close };
}

export interface Mail {
  to: string[];
  login: string | null;
  secure: boolean;
  raw: string;
  header(name: string): string;
  /** Of the first part. */
  text: string;
}

function fromQuoted(text: string) {
  const bytes = text
    .replace(/=\r\n/g, '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

function parsed(raw: string): Pick<Mail, 'raw' | 'header' | 'text'> {
  const head = raw.slice(0, raw.indexOf('\r\n\r\n')).replace(/\r\n[ \t]/g, ' ');
  const [, partHead = '', body = ''] =
    /(Content-Type: text\/plain.*?)\r\n\r\n(.*?)(\r\n--.*)?$/s.exec(raw) ?? [];
  const quoted = /quoted-printable/.test(head + partHead);
  return {
    raw,
    header: (name) =>
      (new RegExp(`^${name}: *(.*)$`, 'im').exec(head)?.[1] ?? '').replace(
        /=\?UTF-8\?Q\?(.*?)\?= ?/g,
        (_, word) => fromQuoted(word.replaceAll('_', ' ')),
      ),
    text: (quoted ? fromQuoted(body) : body).replaceAll('\r\n', '\n'),
  };
}

/** With `tls`, it offers STARTTLS. It refuses any recipient named nobody. */
export async function mailServer(tls?: SecureContextOptions) {
  const state = {
    behaviour: 'accept' as Behaviour,
    refusal: '451 Try again later',
    mails: [] as Mail[],
    hung: 0,
  };
  function talk(socket: Socket, secure: boolean) {
    const mail = { to: [] as string[], login: null as string | null, secure };
    let [rest, data] = ['', null as string[] | null];
    const say = (line: string) => void socket.write(`${line}\r\n`);
    function hear(line: string) {
      if (data && line !== '.') return void data.push(line.replace(/^\./, ''));
      if (data) {
        const raw = data.join('\r\n');
        data = null;
        if (state.behaviour === 'hang') return void state.hung++;
        if (state.behaviour === 'refuse') return say(state.refusal);
        state.mails.push({ ...mail, ...parsed(raw) });
      } else if (line.startsWith('EHLO')) {
        return say(`250-here\r\n${tls && !secure ? '250-STARTTLS\r\n' : ''}250 AUTH PLAIN`);
      } else if (line === 'STARTTLS') {
        if (!tls) return say('502 No TLS here');
        socket.removeAllListeners('data');
        say('220 Go on');
        return talk(
          new TLSSocket(socket, { isServer: true, ...tls }).on('error', () => socket.destroy()),
          true,
        );
      } else if (line.startsWith('AUTH PLAIN')) {
        mail.login = Buffer.from(line.slice(11), 'base64').toString().slice(1).replace('\0', ':');
        return say('235 Welcome');
      } else if (line.startsWith('RCPT')) {
        if (line.includes('<nobody@')) return say('550 No such user');
        mail.to.push(line.slice(9, -1));
      } else if (line === 'DATA') {
        data = [];
        return say('354 Go on');
      }
      say('250 OK');
    }
    socket.on('data', (chunk) => {
      const lines = (rest + chunk.toString('latin1')).split('\r\n');
      rest = lines.pop() ?? '';
      lines.forEach(hear);
    });
  }
  const served = await listening(
    createServer((socket) => (socket.write('220 here\r\n'), talk(socket, false))),
  );
  const settings = {
    ...{ enabled: true, host: '127.0.0.1', port: served.port, encryption: 'none' as const },
    ...{ from: 'desk@example.com', to: 'head@example.com' },
  };
  return Object.assign(state, served, { settings });
}

export async function webhookServer(tls?: SecureContextOptions) {
  type Body = Record<string, unknown> & { id: string; title: string; lines: string[]; text: string };
  const state = {
    behaviour: 'accept' as Behaviour,
    refusal: 503,
    /** Those that it accepted. */
    posts: [] as { url: string; headers: IncomingHttpHeaders; body: Body }[],
    tries: [] as string[],
    hung: 0,
  };
  const answer: RequestListener = async (request, response) => {
    const body: Body = JSON.parse(Buffer.concat(await request.toArray()).toString());
    state.tries.push(body.id);
    if (state.behaviour === 'hang') return void state.hung++;
    if (state.behaviour === 'refuse')
      return void response.writeHead(state.refusal, { location: '/moved' }).end();
    state.posts.push({ url: request.url ?? '', headers: request.headers, body });
    response.end('ok');
  };
  const served = await listening(tls ? createHttps(tls, answer) : createHttp(answer));
  const address = `http${tls ? 's' : ''}://127.0.0.1:${served.port}/hook`;
  return Object.assign(state, served, { settings: { enabled: true, address } });
}
