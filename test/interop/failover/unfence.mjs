// A preload that takes the fence named by UNFENCE out of a node, as its module is compiled.
import Module, { createRequire } from 'node:module';
import process from 'node:process';

const FENCES = {
  append: {
    file: 'journal/src/postgres/postgres-store.js',
    // The parameters stay, as PostgreSQL must be able to tell their types.
    edits: [
      [
        '${LOCKED} AND history = $2 AND epoch = $3',
        '${LOCKED} AND history = $2 AND $3::bigint > 0',
      ],
      ['sequence IN ($4, $5)', '$4::bigint >= 0'],
    ],
  },
  lease: {
    file: 'cluster/src/lease.js',
    edits: [['get isHeld() {', 'get isHeld() { return true;']],
  },
};

const { file, edits } = FENCES[process.env.UNFENCE];
const require = createRequire(import.meta.url);
const path = require.resolve(`../../../dist/libs/${file}`);
const compile = Module.prototype._compile;
let isPatched = false;

function edit(source, [from, to]) {
  if (source.split(from).length !== 2) throw new Error(`${file} must have "${from}" just once`);
  return source.replace(from, () => to);
}

Module.prototype._compile = function (source, name, ...rest) {
  isPatched ||= name === path;
  return compile.call(this, name === path ? edits.reduce(edit, source) : source, name, ...rest);
};
require(path);
if (!isPatched) throw new Error(`${file} was loaded without the patch`);
