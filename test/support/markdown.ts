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
export function relativeLinksIn(markdown: string): string[] {
  const prose = markdown.replace(FENCED, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/(?:\]\(|^\[[^\]\n]+\]: +)([^\s)]+)/gm)]
    .map(([, target]) => target)
    .filter((target) => !URL.canParse(target));
}

/** The anchors that GitHub gives to the headings. */
export function anchorsIn(markdown: string): string[] {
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
