import { readFile } from 'node:fs/promises';
import { Controller, Get, Header } from '@nestjs/common';
import { buildOpenApi } from './openapi';

const PAGE: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>pinlist API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="api"></div>
<script src="docs/swagger-ui.js"></script>
<script src="docs/start.js"></script>
</html>
`;

/** The document's URL is made absolute, as its `servers` are relative to it. */
const START: string = `SwaggerUIBundle({ url: new URL('openapi.json', location).href, dom_id: '#api', validatorUrl: null });`;

/** The page can load nothing from elsewhere, and no other page can frame it. */
const POLICY: string =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

/** All answers share one copy of each large file, however many of them wait to be read. */
@Controller()
export class DocsController {
  private readonly document: Buffer = Buffer.from(JSON.stringify(buildOpenApi()));
  private bundle: Promise<Buffer> | undefined;
  private styles: Promise<Buffer> | undefined;

  @Get('openapi.json')
  @Header('content-type', 'application/json; charset=utf-8')
  openApi(): Buffer {
    return this.document;
  }

  @Get('docs')
  @Header('content-type', 'text/html; charset=utf-8')
  @Header('content-security-policy', POLICY)
  page(): string {
    return PAGE;
  }

  @Get('docs/start.js')
  @Header('content-type', 'text/javascript; charset=utf-8')
  start(): string {
    return START;
  }

  @Get('docs/swagger-ui.js')
  @Header('content-type', 'text/javascript; charset=utf-8')
  script(): Promise<Buffer> {
    return (this.bundle ??= readFile(require.resolve('swagger-ui-dist/swagger-ui-bundle.js')));
  }

  @Get('docs/swagger-ui.css')
  @Header('content-type', 'text/css; charset=utf-8')
  style(): Promise<Buffer> {
    return (this.styles ??= readFile(require.resolve('swagger-ui-dist/swagger-ui.css')));
  }
}
