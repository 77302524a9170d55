import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig, type UserConfig } from 'electron-vite';
import type { Plugin } from 'vite';
import { CONTENT_SECURITY_POLICY } from './src-main/hosts/page-policy.ts';

const root = import.meta.dirname;
const out = resolve(root, process.env.FRONTFIX_OUT ?? 'out');

/** What the bundles read at run time, beside them. */
function runtimeFiles(): Plugin {
  return {
    name: 'frontfix:runtime-files',
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "module" }\n' });
      const icon = readFileSync(resolve(root, 'scripts/packaging/icons/icon.png'));
      this.emitFile({ type: 'asset', fileName: 'icon.png', source: icon });
      for (const name of readdirSync(resolve(root, 'migrations'))) {
        const fileName = `migrations/${name}`;
        this.emitFile({ type: 'asset', fileName, source: readFileSync(resolve(root, fileName)) });
      }
    },
  };
}

/** The built engine has its version as a constant. */
function engineVersion(): Plugin {
  const [name, id] = ['#engine-version', '\0engine-version'];
  const version = (): unknown => createRequire(resolve(root, 'package.json'))(name);
  return {
    name: 'frontfix:engine-version',
    enforce: 'pre',
    resolveId: (source) => (source === name ? id : null),
    load: (wanted) => (wanted === id ? `export default ${JSON.stringify(version())};` : null),
  };
}

/** echarts-gl compiles the sizes of its textures, such as `[width * 1.0 / 2, height / 2]`, with `new Function`. */
function withoutEval(): Plugin {
  const compiled = "new Function('width', 'height', 'dpr', 'return ' + exprRes[1])";
  const interpreted = `function (width, height, dpr) {
    var names = { width: width, height: height, dpr: dpr };
    var sizes = exprRes[1].replace(/[[\\]\\s]/g, '').split(',').map(function (product) {
      return product.match(/[*/]?[^*/]+/g).reduce(function (size, term) {
        var word = term.replace(/^[*/]/, '');
        var factor = word in names ? names[word] : Number(word);
        return term[0] === '/' ? size / factor : size * factor;
      }, 1);
    });
    return exprRes[1].trim()[0] === '[' ? sizes : sizes[0];
  }`;
  return {
    name: 'frontfix:without-eval',
    transform(code, id) {
      if (!id.endsWith('claygl/src/createCompositor.js')) return null;
      if (!code.includes(compiled)) this.error('claygl has changed: check how it compiles size expressions');
      return { code: code.replace(compiled, () => interpreted), map: null };
    },
  };
}

/** Both hosts send the policy as a header. In the page as well, it holds however the page is opened. */
function pagePolicy(): Plugin {
  const attrs = { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY };
  return {
    name: 'frontfix:page-policy',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'meta', attrs, injectTo: 'head-prepend' }],
  };
}

const { main, preload, renderer } = {
  main: {
    plugins: [runtimeFiles(), engineVersion()],
    build: {
      outDir: resolve(out, 'main'),
      emptyOutDir: true,
      target: 'node24',
      // As packages these are many files, which every thread would read before its first job.
      externalizeDeps: { exclude: ['zod', 'temporal-polyfill'] },
      rolldownOptions: {
        input: {
          electron: resolve(root, 'src-main/hosts/electron/main.ts'),
          cli: resolve(root, 'src-main/hosts/cli/main.ts'),
          worker: resolve(root, 'src-main/worker.ts'),
          'tether-thread': resolve(root, 'src-main/hosts/tether-thread.ts'),
          'electron-installer': resolve(root, 'src-main/hosts/cli/electron-installer.ts'),
          engine: resolve(root, 'src-engine/index.ts'),
        },
        preserveEntrySignatures: 'strict',
        // Beside the entries, so that every module finds the other built files by the same relative path.
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      outDir: resolve(out, 'main'),
      emptyOutDir: false,
      target: 'node24',
      rolldownOptions: {
        input: resolve(root, 'src-main/hosts/electron/preload.ts'),
        // A sandboxed preload cannot be an ES module.
        output: { format: 'cjs', entryFileNames: 'preload.cjs' },
      },
    },
  },
  renderer: {
    root: resolve(root, 'src-renderer'),
    plugins: [vue(), withoutEval(), pagePolicy()],
    build: {
      outDir: resolve(out, 'renderer'),
      emptyOutDir: true,
      minify: true,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: resolve(root, 'src-renderer/index.html') },
    },
  },
} satisfies UserConfig;

const TARGETS: Record<string, UserConfig | undefined> = { main: { main, preload }, renderer: { renderer } };

export default defineConfig(TARGETS[process.env.FRONTFIX_TARGET ?? ''] ?? { main, preload, renderer });
