import { defineConfig } from 'tsdown'

const packages = ['schema', 'query', 'changeset', 'keyspace', 'migrate', 'testing']

// One ES build serves both `import` and `require`, so a process never holds two copies of a module.
export default defineConfig({
  entry: {
    index: 'src/index.ts',
    ...Object.fromEntries(packages.map((name) => [name, `packages/${name}/src/index.ts`])),
  },
  format: 'esm',
  platform: 'node',
  fixedExtension: false,
  hash: false,
  dts: true,
  logLevel: 'warn',
})
