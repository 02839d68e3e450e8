import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** A package may import only those after it. */
const LAYERS = [
  'apps/cli',
  'apps/server',
  'libs/client',
  'libs/cluster',
  'libs/journal',
  'libs/engine',
  'libs/protocol',
  'libs/concurrent',
  'libs/arena',
];
/** The same goes for the modules of the server. Those in one row know nothing of each other. */
const SERVER_MODULES = [
  ['http', 'grpc'],
  ['dispatch'],
  ['placement'],
  ['namespaces', 'access'],
  ['telemetry'],
  ['calls'],
  ['config'],
];
const TESTS = ['**/*.spec.ts', '**/testing/**', 'test/**'];

function importRules(layer, index, folder = layer, morePatterns = []) {
  const above = LAYERS.slice(0, index + 1).map((path) => `@pinlist/${path.split('/')[1]}`);
  const patterns = [
    { group: above, message: 'Imports point down the layers only.' },
    { regex: '^(\\.\\./)+(apps/|libs/|\\w+/src)', message: 'Import a package by its alias.' },
    ...morePatterns,
  ];
  if (layer.startsWith('libs/')) {
    patterns.push({ group: ['@nestjs/*'], message: 'Only apps know NestJS.' });
  }
  if (layer === 'libs/arena') {
    patterns.push({
      regex: '^(?!\\.|node:crypto$|node:util/types$)',
      message: 'The arena has no dependencies and no I/O.',
    });
  }
  return {
    files: [`${folder}/**/*.ts`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

function serverModuleRules(row, index) {
  const below = SERVER_MODULES.slice(index + 1).flat();
  const pattern = {
    regex: `^\\.\\./(?!(${below.join('|')})/)`,
    message: 'A module of the server imports only those below it.',
  };
  const layer = 'apps/server';
  return row.map((name) =>
    importRules(layer, LAYERS.indexOf(layer), `${layer}/src/${name}`, [pattern]),
  );
}

/** The console runs in a browser, and knows the server only by the types of its API. */
const CONSOLE_RULES = {
  files: ['apps/console/src/**/*.{ts,tsx}'],
  ignores: TESTS,
  rules: {
    'no-restricted-globals': ['error', 'Buffer', 'process', 'require'],
    'no-restricted-imports': [
      'error',
      {
        paths: [{ name: '@pinlist/protocol', allowTypeImports: true }],
        patterns: [
          {
            regex:
              '^(?!\\.|(preact|uplot)(/|$)|@pinlist/protocol$)|^(\\.\\./)+(apps/|libs/|\\w+/src)',
            message: "The console imports only Preact, uPlot and the protocol's types.",
          },
        ],
      },
    ],
  },
};

const UNTYPED_VARIABLE = [
  ':not(ForOfStatement, ForInStatement) > VariableDeclaration > VariableDeclarator',
  '[id.type="Identifier"]:not([id.typeAnnotation])',
  ':not([init.type=/^(ArrowFunctionExpression|TSSatisfiesExpression)$/])',
  ':not([init.typeAnnotation.typeName.name="const"])',
].join('');

export default typescript.config(
  { ignores: ['dist', '.bench', '**/generated'] },
  js.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['examples/board/*.js'],
    languageOptions: {
      globals: Object.fromEntries(
        ['document', 'location', 'fetch', 'setTimeout', 'EventSource', 'URLSearchParams'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // Record layouts are const enums of word offsets, computed from and compared with numbers.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/prefer-literal-enum-member': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
      'no-restricted-syntax': [
        'error',
        { selector: UNTYPED_VARIABLE, message: 'Annotate the type of a variable.' },
      ],
    },
  },
  ...LAYERS.map((layer, index) => importRules(layer, index)),
  ...SERVER_MODULES.flatMap(serverModuleRules),
  CONSOLE_RULES,
  {
    // Tests need no annotations, and read JSON that has no type.
    files: TESTS.map((pattern) => (pattern.endsWith('.ts') ? pattern : `${pattern}/*.ts`)),
    rules: {
      'no-restricted-syntax': 'off',
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/restrict-template-expressions': 'off',
      '@typescript-eslint/use-unknown-in-catch-callback-variable': 'off',
    },
  },
);
