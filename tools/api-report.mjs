// Holds the built package's exported types against test/released/api. With --update, rewrites those.
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

for (const name of ['arena', 'client', 'concurrent']) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: `dist/libs/${name}/src/index.d.ts`,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions: { lib: ['ES2023'], types: ['node'] } } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'test/released/api',
        reportTempFolder: 'node_modules/.cache/api',
        includeForgottenExports: true,
      },
    },
  });
  const { succeeded } = Extractor.invoke(config, { localBuild: process.argv.includes('--update') });
  if (!succeeded) process.exitCode = 1;
}
