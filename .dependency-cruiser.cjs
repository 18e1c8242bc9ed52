// The layers of docs/architecture.md. Type imports count like any other.
const LAYERS = {
  'src/shared': 'base market rulebook protocol obligations desk trading compliance audit views app',
  'src/main': 'base storage connectivity core trading compliance audit hosts',
  'src/renderer': 'ui shell features',
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const upward = Object.entries(LAYERS).flatMap(([root, names]) => {
  const layers = names.split(' ');
  const above = (index) => `^${root}/(${layers.slice(index + 1).join('|')})/`;
  return [
    ...layers
      .slice(0, -1)
      .map((layer, index) => forbid('upward', { path: `^${root}/${layer}/` }, { path: above(index) })),
    forbid('no-layer', { path: `^${root}/(?!(${layers.join('|')})/)[^/]+/` }, {}),
  ];
});

const NODE_PACKAGES = 'node_modules/(@types/)?(ws|better-sqlite3)';

module.exports = {
  forbidden: [
    ...upward,
    forbid('shared-alone', { path: '^src/shared/' }, { path: '^src/(main|venue|renderer)/' }),
    forbid('venue-alone', { path: '^src/venue/' }, { path: '^src/(main|renderer)/' }),
    forbid('renderer-alone', { path: '^src/renderer/' }, { path: '^src/(main|venue)/' }),
    forbid('main-without-renderer', { path: '^src/main/' }, { path: '^src/renderer/' }),
    // The terminal must not see inside the venue; only the code that hosts the practice venue may.
    forbid('main-without-venue', { path: '^src/main/(?!hosts/practice/)' }, { path: '^src/venue/' }),
    forbid('without-node', { path: '^src/(shared|renderer)/' }, { dependencyTypes: ['core'] }),
    forbid('without-node', { path: '^src/(shared|renderer)/' }, { path: NODE_PACKAGES }),
    forbid('thin-shell', { path: '^src/(?!main/hosts/desktop/)' }, { path: 'node_modules/electron/' }),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};
