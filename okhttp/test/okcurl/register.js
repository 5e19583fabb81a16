// Like ts-node/register, but it keeps what it compiles, because the tests start okcurl many times.
const fs = require('node:fs');
const path = require('node:path');
const { createHash } = require('node:crypto');
require('../../../scripts/source-paths');

require.extensions['.ts'] = (module, filename) => {
  const source = fs.readFileSync(filename, 'utf8');
  const compiled = path.join(process.env.COMPILED_DIRECTORY, createHash('sha1').update(source).digest('hex'));
  if (!fs.existsSync(compiled)) {
    const options = { ...require('../../../scripts/swc-options'), filename, module: { type: 'commonjs' } };
    fs.writeFileSync(compiled, require('@swc/core').transformSync(source, options).code);
  }
  module._compile(fs.readFileSync(compiled, 'utf8'), filename);
};
