import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'resources/samples/README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

function matches(page: string, pattern: RegExp): string[] {
  const prose = readFileSync(page, 'utf8').replace(/```.*?```/gs, '');
  return Array.from(prose.matchAll(pattern), ([, found]) => found);
}

/** As GitHub names them. */
function anchorsOf(page: string): string[] {
  return matches(page, /^#+ (.+)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

it.each(PAGES)('every link in %s resolves', (page) => {
  const links = matches(page, /\]\((?!\w+:)([^)]+)\)/g);
  expect(links.filter((link) => !resolves(page, link))).toEqual([]);
});

it.each(PAGES)('every source path in %s exists', (page) => {
  const paths = matches(page, /`((?:src|test|scripts|resources|docs)\/[\w./-]+)`/g);
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

it('the manual stays within 23 pages and 27,000 words', () => {
  const pages = PAGES.filter((page) => !page.startsWith('resources'));
  const words = pages.flatMap((page) => readFileSync(page, 'utf8').match(/\S*[\p{L}\p{N}]\S*/gu));
  expect(pages.length).toBeLessThanOrEqual(23);
  expect(words.length).toBeLessThanOrEqual(27_000);
});
