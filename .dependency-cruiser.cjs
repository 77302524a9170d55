// Who may import whom: `npm run check:imports`. Imports of types count like any other.
'use strict';

/** Each feature imports only those after it. */
const FEATURES = ['workspace', 'reports', 'risk', 'imports', 'book', 'market'];
/** The same for the layers of src-main. */
const LAYERS = ['hosts/', 'app\\.ts', '(worker|api)\\.ts', 'features/', 'platform/', 'common/'];

const ENGINE_DOOR = '^src-engine/index\\.ts$';
const SERVICE_DOOR = '^src-main/api\\.ts$';
const ELECTRON = '(^|/)node_modules/electron/';

const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const inOrder = (name, folder, order) =>
  order
    .slice(1)
    .map((own, i) =>
      forbid(
        name,
        'Imports run one way: see docs/developer/architecture.md.',
        { path: `^${folder}/${own}` },
        { path: `^${folder}/(${order.slice(0, i + 1).join('|')})` },
      ),
    );

/** Node's own modules and Electron. */
const withoutSystem = (name, comment, path) => [
  forbid(name, comment, { path }, { dependencyTypes: ['core'] }),
  forbid(name, comment, { path }, { path: ELECTRON }),
];

module.exports = {
  forbidden: [
    forbid('file-cycle', 'No file imports itself, however indirectly.', {}, { circular: true }),
    { ...forbid('folder-cycle', 'Nor does a folder.', {}, { circular: true }), scope: 'folder' },

    ...inOrder('layer-order', 'src-main', LAYERS),
    ...inOrder(
      'feature-order',
      'src-main/features',
      FEATURES.map((name) => `${name}/`),
    ),
    forbid(
      'feature-order',
      'A feature that is not in the order imports no other.',
      { path: '^src-main/features/([^/]+)/', pathNot: `^src-main/features/(${FEATURES.join('|')})/` },
      { path: '^src-main/features/', pathNot: '^src-main/features/$1/' },
    ),
    forbid(
      'feature-order',
      'A feature that is not in the order is imported by no other.',
      { path: `^src-main/features/(${FEATURES.join('|')})/` },
      { path: '^src-main/features/', pathNot: `^src-main/features/(${FEATURES.join('|')})/` },
    ),

    forbid(
      'pure-engine',
      'The engine knows nothing of the app.',
      { path: '^src-engine/' },
      { path: '^src-(main|renderer)/' },
    ),
    ...withoutSystem('pure-engine', 'The engine runs anywhere.', '^src-engine/'),
    ...withoutSystem('pure-common', 'The screens import common/ too.', '^src-main/common/'),
    forbid(
      'pure-common',
      "common/ takes only types from the engine, whose code would otherwise reach the screens' bundle.",
      { path: '^src-main/common/' },
      { path: '^src-engine/', dependencyTypesNot: ['type-only'] },
    ),

    forbid(
      'no-screens',
      'The service knows nothing of the screens.',
      { path: '^src-main/' },
      { path: '^src-renderer/' },
    ),
    forbid(
      'engine-door',
      'Import the engine through src-engine/index.ts.',
      { path: '^src-main/', pathNot: SERVICE_DOOR },
      { path: '^src-engine/', pathNot: ENGINE_DOOR },
    ),
    forbid(
      'bytes-only',
      'A call takes and gives bytes: only the hosts, the database and the workspace touch files or the network.',
      {
        path: '^src-main/',
        pathNot: '^src-main/(hosts/|platform/database/|features/workspace/|features/reports/pdf/fonts\\.ts$)',
      },
      { dependencyTypes: ['core'], path: '^(node:)?(fs|net|tls|http|dgram|dns|child_process)' },
    ),

    ...withoutSystem('page-only', 'The screens run in a sandboxed page.', '^src-renderer/'),
    forbid(
      'service-door',
      'The screens import only src-main/common/ and the types of src-main/api.ts.',
      { path: '^src-renderer/' },
      { path: '^src-(engine|main)/', pathNot: [SERVICE_DOOR, '^src-main/common/'] },
    ),
    forbid(
      'service-door',
      'Use `import type`.',
      { path: '^src-renderer/' },
      { path: SERVICE_DOOR, dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    skipAnalysisNotInRules: true,
  },
};
