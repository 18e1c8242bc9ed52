#!/usr/bin/env node
const { existsSync } = require('node:fs');
const { join } = require('node:path');

// An installed package is already built; only a checkout has this script.
const prepare = join(__dirname, '../scripts/prepare.js');
if (existsSync(prepare)) require(prepare).prepare();

require('../out/main/cli.js');
