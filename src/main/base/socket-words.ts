// Why a connection failed, and what to check, in place of the system's code.
const NO_NAME = 'The host name is not known. Check its spelling, and the DNS';
const NO_ROUTE = 'The host cannot be reached. Check the network and the firewall';
const NOT_TLS = 'The gateway did not answer in TLS. Check the port, or turn TLS off if the gateway has none';
const NO_CERTIFICATE = 'The gateway asks for a client certificate, and none was given';

const WORDS: Record<string, string> = {
  ECONNREFUSED: 'The connection was refused. Check the host and port, and that the gateway is running',
  ENOTFOUND: NO_NAME,
  EAI_AGAIN: NO_NAME,
  EHOSTUNREACH: NO_ROUTE,
  ENETUNREACH: NO_ROUTE,
  ETIMEDOUT: 'The host did not answer. Check the address and the firewall',
  ECONNRESET: 'The other side broke the connection',
  EPIPE: 'The other side broke the connection',
  ERR_TLS_CERT_ALTNAME_INVALID: "The gateway's certificate does not match the host's name. Check the host",
  // The first is Node's name for it, and the second Electron's.
  ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED: NO_CERTIFICATE,
  ERR_SSL_TLSV1_ALERT_CERTIFICATE_REQUIRED: NO_CERTIFICATE,
};

/** A plain gateway meets a TLS greeting with bytes of its own, or by hanging up. */
function metPlainPeer({ code = '', message }: NodeJS.ErrnoException): boolean {
  return /wrong.version.number|packet.length.too.long|before secure TLS connection/i.test(code + message);
}

export function socketWords(error: NodeJS.ErrnoException, peer = 'gateway'): string {
  const words = metPlainPeer(error) ? NOT_TLS : WORDS[error.code ?? ''];
  // Where every address of a name fails, the error has a code and no message.
  return words?.replaceAll('gateway', peer) ?? (error.message || String(error.code));
}
