import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { OLDEST_NODE } from './bin/runtime.cjs';
import manifest from './package.json' with { type: 'json' };
import nodeApi from './scripts/node-api-rule.cjs';

/** The launcher and the scripts run on it. */
const OLDEST_SYSTEM_NODE = `${manifest.engines.node.replace('>=', '')}.0`;

export default defineConfig(
  globalIgnores(['out/', 'dist/', 'coverage/', 'src-engine/kernels/built/']),
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  typescript.configs.stylisticTypeChecked,
  vue.configs['flat/recommended-error'],
  {
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname, extraFileExtensions: ['.vue'] },
    },
    rules: {
      // Prettier owns the layout.
      ...vue.configs['no-layout-rules'].rules,
      eqeqeq: 'error',
      'vue/no-v-html': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // Counted loops are the fast and the usual way through typed arrays.
      '@typescript-eslint/prefer-for-of': 'off',
    },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker knows the page's globals and what a template uses.
    rules: { 'no-undef': 'off', 'no-useless-assignment': 'off' },
  },
  {
    files: ['src-engine/**'],
    rules: {
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'console', 'globalThis'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: "Use the job's seed." }],
    },
  },
  {
    files: ['test/**', '**/*.{js,cjs}'],
    extends: [typescript.configs.disableTypeChecked],
    languageOptions: { globals: globals.node },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { plugins: { frontfix: { rules: { 'node-api': nodeApi } } } },
  { files: ['src-main/**/*.ts'], rules: { 'frontfix/node-api': ['error', OLDEST_NODE] } },
  {
    files: ['{bin,scripts}/**/*.cjs'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { 'frontfix/node-api': ['error', OLDEST_SYSTEM_NODE] },
  },
);
