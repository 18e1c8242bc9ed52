import { createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { sha256 } from './chain';

const statementSchema = z.object({
  date: z.string(),
  mode: z.enum(['practice', 'live']),
  predecessor: z.object({ date: z.string(), head: z.string().nullable() }).nullable(),
  /** The chain's head before the seal itself. */
  head: z.string(),
  rows: z.number(),
  lastRow: z.number(),
  blocks: z.number(),
  /** Rows and the events in blocks. */
  count: z.number(),
  attachments: z.number(),
  /** Sealed at a later start, since the terminal was down at the close. */
  late: z.boolean(),
  sealedUs: z.number(),
  /** The firm log's head at that moment. */
  firmLog: z.string().optional(),
});
export type Statement = z.infer<typeof statementSchema>;
export type Seal = Statement & { fingerprint: string };

/** The statement is kept as the very JSON text that was signed. Key (SPKI) and signature are base64. */
export interface StoredSeal {
  statement: string;
  publicKey: string;
  signature: string;
}

export function publicKeyOf(privateKey: KeyObject): string {
  return createPublicKey(privateKey).export({ type: 'spki', format: 'der' }).toString('base64');
}

/** 128 bits: short enough to copy from a printed report. */
export function fingerprintOf(publicKey: string): string {
  return sha256(Buffer.from(publicKey, 'base64')).slice(0, 32);
}

export function signStatement(contents: Statement, privateKey: KeyObject): StoredSeal {
  const statement = JSON.stringify(contents);
  const signature = sign(null, Buffer.from(statement), privateKey).toString('base64');
  return { statement, publicKey: publicKeyOf(privateKey), signature };
}

export function readSeal(stored: StoredSeal): Seal {
  const parsed = statementSchema.safeParse(JSON.parse(stored.statement));
  if (!parsed.success) throw new SyntaxError('its seal cannot be read');
  return { ...parsed.data, fingerprint: fingerprintOf(stored.publicKey) };
}

export function isSigned({ statement, publicKey, signature }: StoredSeal): boolean {
  try {
    const key = createPublicKey({ key: Buffer.from(publicKey, 'base64'), type: 'spki', format: 'der' });
    const signed = verify(null, Buffer.from(statement), key, Buffer.from(signature, 'base64'));
    return signed && key.asymmetricKeyType === 'ed25519';
  } catch {
    // What is no key has signed nothing.
    return false;
  }
}

/** The seal is the chain's last link, so that a head kept elsewhere also shows a seal that was taken off. */
export function sealedHead({ statement, publicKey, signature }: StoredSeal): string {
  return sha256(JSON.stringify(['seal', statement, publicKey, signature]));
}
