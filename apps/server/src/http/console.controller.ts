import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Controller, Get, Headers, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';

const BUNDLE: string = join(dirname(require.resolve('pinlist/package.json')), 'dist/apps/console');

const ICON: string = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="#fff">' +
    '<rect width="16" height="16" rx="4" fill="#4557d6"/><circle cx="5" cy="8" r="1.3"/>' +
    '<path d="M4.5 4.5h7M8 8h3.5M4.5 11.5h7" stroke="#fff" stroke-width="1.4"/></svg>',
);

interface Page {
  readonly plain: Buffer;
  readonly gzipped: Buffer;
  readonly policy: string;
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}

/** The page runs only its own script, talks only to its server, and can turn no text into markup. */
function policyFor(script: string, style: string): string {
  return [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    'img-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

/** It is all one answer, so that nodes of two versions behind one address cannot mix their files. */
async function buildPage(): Promise<Page> {
  const [script, style] = await Promise.all(
    ['main.js', 'main.css'].map((name) => readFile(join(BUNDLE, name), 'utf8')),
  );
  const plain: Buffer = Buffer.from(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pinlist</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<style>${style}</style>
<script type="module">${script}</script>
<body><noscript>The console needs JavaScript. The API is described at <a href="docs">/docs</a>.</noscript>
</html>
`);
  return { plain, gzipped: await promisify(gzip)(plain), policy: policyFor(script, style) };
}

/** Serves apps/console. The page has no data in it: it asks the API, with its reader's token. */
@Controller()
export class ConsoleController {
  private built: Promise<Page> | undefined;

  @Get()
  async page(
    @Headers('accept-encoding') encodings: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    const { plain, gzipped, policy } = await (this.built ??= buildPage());
    void reply.type('text/html; charset=utf-8').headers({
      'content-security-policy': policy,
      'x-frame-options': 'DENY',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cache-control': 'no-cache',
      vary: 'accept-encoding',
    });
    if (!/\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(encodings ?? '')) return plain;
    void reply.header('content-encoding', 'gzip');
    return gzipped;
  }
}
