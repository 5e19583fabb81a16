import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const builtIns = (...names) => ({ regex: `^(node:)?(${names.join('|')})(/|$)`, allowTypeImports: true });
const foreignHttp = { ...builtIns('http', 'https', 'http2', 'undici'), message: 'The protocols are ported.' };
const network = { ...builtIns('net', 'tls', 'dns'), message: 'Use the stand-ins under java/.' };
const packages = (...names) => ({ regex: `^@okhttp-ts/(${names.join('|')})(/|$)`, message: 'Imports run one way.' });
const folders = (...names) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message: 'Imports run one way.' });
const otherSources = { regex: '/src/', message: 'Import another package by its name.' };

const forbid = (files, ...patterns) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': ['error', { patterns: [foreignHttp, otherSources, ...patterns] }],
  },
});

export default tseslint.config(
  { ignores: ['**/dist/', '**/target/', '.build/'] },
  {
    files: ['**/*.{js,mjs}'],
    extends: [js.configs.recommended],
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['**/*.ts'],
    extends: [js.configs.recommended, tseslint.configs.recommended],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      // Nested classes are namespace members, and slow modules are required on first use.
      '@typescript-eslint/no-namespace': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      'no-control-regex': 'off',
    },
  },
  {
    files: ['*/src/**/*.ts'],
    rules: {
      '@typescript-eslint/consistent-type-imports': [
        'error',
        { disallowTypeAnnotations: false, fixStyle: 'inline-type-imports' },
      ],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  forbid(['okio/src/**'], packages('okio', 'okhttp', 'mockwebserver'), network),
  forbid(['okio/src/okio/internal/DefaultSocket.ts'], packages('okio', 'okhttp', 'mockwebserver')),
  forbid(['okhttp/src/**'], packages('okhttp', 'mockwebserver'), network),
  // By depth, because a shorter path leads to okhttp3/internal/node, which is allowed.
  ...[0, 1, 2, 3].map((depth) =>
    forbid([`okhttp/src/okhttp3/${'*/'.repeat(depth)}*.ts`], packages('okhttp', 'mockwebserver'), network, {
      regex: `^(\\.\\./){${depth + 1}}node(/|$)`,
      message: 'Imports run one way.',
    }),
  ),
  forbid(['okhttp/src/java/**'], packages('okhttp', 'mockwebserver'), folders('node', 'okhttp3')),
  forbid(['mockwebserver/src/**'], packages('mockwebserver'), network),
);
