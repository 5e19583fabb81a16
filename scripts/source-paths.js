// Under ts-node, resolves the three packages to their sources, so that scripts need no build.
const Module = require('node:module');
const path = require('node:path');
const { paths } = require('../tsconfig.json').compilerOptions;

const resolve = Module._resolveFilename;
Module._resolveFilename = function (request, ...rest) {
  const source = Object.hasOwn(paths, request) ? path.join(__dirname, '..', paths[request][0]) : request;
  return resolve.call(this, source, ...rest);
};
