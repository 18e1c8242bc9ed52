import { z } from 'zod';
import { epochUsSchema } from '../../market/time';
import { idSchema } from '../../protocol/fields';
import { setting } from '../../protocol/setting';

/** When each kind of reference goes stale. */
export const referencesSetting = setting(
  'references',
  z.object({
    /** Typed and pasted levels, in market time. */
    levelMinutes: z.int().min(1).max(600).default(15),
    /** A price from the feed, on the workstation's clock. */
    feedSeconds: z.int().min(1).max(600).default(5),
    /** A position from the feed, on the same clock. */
    positionSeconds: z.int().min(1).max(86_400).default(60),
    /** No book of any instrument has changed for this long, in market time. */
    marketSeconds: z.int().min(5).max(3600).default(120),
  }),
);

export const priceFeedSetting = setting(
  'priceFeed',
  z.object({ enabled: z.boolean().default(false), port: z.int().min(0).max(65_535).default(7465) }),
);

/** Only the token's SHA-256 is kept, and not in the records. */
export const feedTokenSetting = setting(
  'priceFeedToken',
  z.object({ sha256: z.hex().length(64).nullable().default(null) }),
  { recorded: false },
);

const words = z.string().trim().min(1).max(500);

export const certificateSchema = z.object({
  algorithm: idSchema,
  version: z.string(),
  /** Who answers for the tests, and where they are written down. */
  approver: words,
  evidence: words,
  trader: idSchema,
  atUs: epochUsSchema,
});
export type Certificate = z.infer<typeof certificateSchema>;

export const certificatesSetting = setting(
  'certificates',
  z.object({ certificates: z.array(certificateSchema).default([]) }),
);
