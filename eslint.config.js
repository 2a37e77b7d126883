import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder of src/ may import only from those after it. */
// prettier-ignore
const LAYERS = [
  'player', 'scene', 'handoff', 'timeline', 'media', 'display', 'emulator', 'chips', 'bus', 'options', 'graphics', 'base',
];

function forbid(files, ...patterns) {
  return { files: [files], rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

const layering = LAYERS.map((layer, index) =>
  forbid(
    `src/${layer}/**`,
    {
      regex: `^(\\.\\./)+((${['cli', 'effects', ...LAYERS.slice(0, index)].join('|')})/|(index|option)\\.js)`,
      message: 'Imports point down the list of layers in eslint.config.js.',
    },
    ...(layer === 'emulator'
      ? [
          {
            regex: '/chips/',
            allowTypeImports: true,
            message: 'The emulator is a second reading of the datasheets.',
          },
        ]
      : []),
  ),
);

export default defineConfig(
  { ignores: ['dist', '.bench', '.docs-test'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-duplicates': 'error',
      eqeqeq: 'error',
    },
  },
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['{src,effects,cli,examples,benchmarks,scripts}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  ...layering,
  forbid('effects/**', {
    regex: '/(cli/|src/(?!index\\.js))',
    message: "Effects use the public API only, as a user's would.",
  }),
);
