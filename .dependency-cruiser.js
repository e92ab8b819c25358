// Imports point down only. Each part may import itself and the parts named here.
const MAY_IMPORT = {
  'apps/cli': ['apps/api', 'apps/worker', 'libs/catalog', 'libs/platform', 'libs/client', 'libs/contract'],
  'apps/console': ['libs/client', 'libs/contract'],
  'apps/api': ['libs/catalog', 'libs/platform', 'libs/contract'],
  'apps/worker': ['libs/catalog', 'libs/platform', 'libs/compute', 'libs/manifest', 'libs/contract'],
  'libs/catalog': ['libs/platform', 'libs/compute', 'libs/ml', 'libs/manifest', 'libs/contract'],
  'libs/platform': ['libs/contract'],
  'libs/compute': ['libs/formats', 'libs/tables', 'libs/spark', 'libs/ml', 'libs/manifest', 'libs/contract'],
  'libs/formats': ['libs/tables', 'libs/manifest', 'libs/contract'],
  'libs/tables': ['libs/spark', 'libs/manifest', 'libs/contract'],
  'libs/manifest': ['libs/contract'],
  'libs/spark': ['libs/contract'],
  'libs/ml': ['libs/contract'],
  'libs/client': ['libs/contract'],
  'libs/contract': [],
};

// The catalog's folders, lowest first. Each may import only those before it.
const CATALOG_LAYERS = `common storage compute jobs access dependants uploads datasets models inputs handlers
  publishing submission workflows schedules webhooks retention monitoring backup`.split(/\s+/);

export default {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([part, allowed]) => ({
      name: `layer-of-${part.replace('/', '-')}`,
      severity: 'error',
      from: { path: `^${part}/` },
      to: { path: '^(apps|libs)/', pathNot: `^(${[part, ...allowed].join('|')})/` },
    })),
    ...CATALOG_LAYERS.map((folder, index) => ({
      name: `catalog-layer-${folder}`,
      severity: 'error',
      from: { path: `^libs/catalog/src/${folder}/` },
      to: {
        path: '^libs/catalog/src/',
        pathNot: `^libs/catalog/src/(${CATALOG_LAYERS.slice(0, index + 1).join('|')})/`,
      },
    })),
    {
      name: 'catalog-folder-is-not-a-listed-layer',
      severity: 'error',
      from: {},
      to: { path: `^libs/catalog/src/(?!(${CATALOG_LAYERS.join('|')})/)[^/]+/` },
    },
    {
      name: 'no-service-parts-in-compute',
      severity: 'error',
      from: { path: '^libs/(contract|manifest|formats|tables|spark|ml|compute)/' },
      to: { path: 'node_modules/(@nestjs|@prisma|bullmq|ioredis|minio|pg)/' },
    },
    {
      name: 'no-io-in-ml',
      severity: 'error',
      from: { path: '^libs/ml/' },
      to: { path: '^(node:)?(fs|net|http|https|child_process)(/|$)' },
    },
    {
      name: 'no-duckdb-outside-tables-and-formats',
      severity: 'error',
      from: { path: '^(apps|libs)/', pathNot: '^libs/(tables|formats)/' },
      to: { path: 'node_modules/@duckdb/' },
    },
    {
      name: 'client-loads-nothing',
      severity: 'error',
      from: { path: '^libs/client/' },
      to: { pathNot: '^libs/client/', dependencyTypesNot: ['type-only'] },
    },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    // Type-only imports count too.
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    exclude: '^(apps|libs)/[^/]+/test/|/generated/',
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['source', 'import', 'require', 'node', 'default'],
    },
  },
};
