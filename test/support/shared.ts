import { afterAll } from 'vitest';

/** Takes what tidies up after a thing. */
export type OnEnd = (tidy: () => void | Promise<void>) => void;

/** What is dear to make, made when a test first asks for it and kept until the suite ends. */
export function shared<T>(make: (onEnd: OnEnd) => Promise<T>): () => Promise<T> {
  const tidying: Parameters<OnEnd>[0][] = [];
  afterAll(async () => {
    for (const tidy of tidying.reverse()) await tidy();
  });
  let made: Promise<T> | undefined;
  return () => (made ??= make((tidy) => tidying.push(tidy)));
}
