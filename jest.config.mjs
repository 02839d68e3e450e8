const shared = {
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: false,
          },
        },
      },
    ],
  },
  moduleNameMapper: {
    '^@pinlist/server$': '<rootDir>/apps/server/src',
    '^@pinlist/(\\w+)$': '<rootDir>/libs/$1/src',
  },
  setupFiles: ['<rootDir>/libs/arena/src/testing/setup.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.bench'],
  // Inside Jest's sandbox each read of a global is a slow call, unless it is named here.
  sandboxInjectedGlobals: [
    'Math',
    'Number',
    'Object',
    'Array',
    'BigInt',
    'Infinity',
    'Atomics',
    'Int32Array',
    'Uint8Array',
  ],
};

export default {
  testTimeout: 300_000,
  maxWorkers: 2,
  projects: [
    {
      ...shared,
      displayName: 'main',
      testMatch: ['<rootDir>/{apps,libs,test}/**/*.spec.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/interop/'],
    },
    { ...shared, displayName: 'interop', testMatch: ['<rootDir>/test/interop/**/*.spec.ts'] },
  ],
};
