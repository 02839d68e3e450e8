import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FENCED = /^( *)```(.*)\n([^]*?)^\1```$/gm;

export interface Example {
  language: 'sh' | 'ts';
  code: string;
  /** The line of its opening fence. */
  line: number;
}

/** The blocks that are meant to run: `sh no-run` and `ts no-run` are other languages. */
export function examplesIn(markdown: string): Example[] {
  return [...markdown.matchAll(FENCED)].flatMap(({ 1: indent, 2: language, 3: code, index }) => {
    if (language !== 'sh' && language !== 'ts') return [];
    const line = markdown.slice(0, index).split('\n').length;
    return [{ language, code: code.replace(new RegExp(`^${indent}`, 'gm'), ''), line }];
  });
}

/** The targets of inline links, images and link definitions, other than absolute URLs. */
function relativeLinksIn(markdown: string): string[] {
  const prose = markdown.replace(FENCED, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/(?:\]\(|<img src="|^\[[^\]\n]+\]: +)([^\s)"]+)/gm)]
    .map(([, target]) => target)
    .filter((target) => !URL.canParse(target));
}

/** The anchors that GitHub gives to the headings. */
function anchorsIn(markdown: string): string[] {
  const slugs = [...markdown.replace(FENCED, '').matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}

/** The paths of the README and the docs, in a checkout or an installed package. */
export function pagesIn(root: string): string[] {
  const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
  return ['README.md', ...docs.map((name) => `docs/${name}`)];
}

/** Each link of those pages that leads to no file or no heading, as `page: link`. */
export function brokenLinksIn(root: string): string[] {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const resolves = (page: string, link: string) => {
    const [file, anchor = ''] = link.split('#').map(decodeURIComponent);
    const target = file === '' ? page : join(dirname(page), file);
    if (!existsSync(join(root, target))) return false;
    return anchor === '' || anchorsIn(read(target)).includes(anchor);
  };
  return pagesIn(root).flatMap((page) =>
    relativeLinksIn(read(page))
      .filter((link) => !resolves(page, link))
      .map((link) => `${page}: ${link}`),
  );
}
