// To build a git URL, npm runs `npm install` in a temporary clone. With --global, that inner install links the clone
// into the global folder; the package is then unpacked through the link, and vanishes with the clone.
const { existsSync, realpathSync } = require('node:fs');
const { basename, join } = require('node:path');

/** True when npm is about to unpack into such a link. Installing a real copy over it mends that. */
function isLinkedClone(root) {
  const {
    npm_config_global_prefix: prefix,
    npm_config_install_links: copying,
    _PACOTE_NO_PREPARE_: inner,
  } = process.env;
  if (!prefix || copying || inner || !basename(root).startsWith('git-clone')) return false;
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'bestfive');
  return existsSync(installed) && realpathSync(installed) === realpathSync(root);
}

module.exports = { isLinkedClone };
